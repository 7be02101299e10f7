import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../src/errors.js';
import type { Job, StoredFile } from '../src/jobs/job.js';
import type { ActionRun } from './mode.js';
import { warn } from './runner.js';

export function documentsFolder({ scratch }: ActionRun): string {
  return join(scratch, 'report');
}

export async function writeFiles(run: ActionRun, files: readonly StoredFile[]): Promise<void> {
  const folder = documentsFolder(run);
  await mkdir(folder, { recursive: true });
  for (const { name, content } of files) await writeFile(join(folder, name), content);
}

export function artifactsUrl({ job: { github } }: ActionRun, runId: number): string {
  return `${github.serverUrl}/${github.repository}/actions/runs/${runId}#artifacts`;
}

/** The job, with its documents kept on disk and as the run's artifact. */
export function withArtifact(run: ActionRun): Job {
  async function storeFiles(files: readonly StoredFile[]): Promise<string | undefined> {
    await writeFiles(run, files);
    return canUpload(run) ? upload(run, files) : undefined;
  }
  return { ...run.job, storeFiles };
}

/** GitHub Enterprise Server has an older artifact service, which @actions/artifact refuses. */
function canUpload({ job, inputs }: ActionRun): boolean {
  const host = new URL(job.github.serverUrl).hostname;
  const hasService = /^github\.com$|\.(ghe\.com|localhost)$/i.test(host);
  const hasAccess = Boolean(job.env?.ACTIONS_RUNTIME_TOKEN && job.env.ACTIONS_RESULTS_URL);
  return hasService && hasAccess && inputs['upload-artifact'] !== false && !job.github.dryRun;
}

async function upload(run: ActionRun, files: readonly StoredFile[]): Promise<string | undefined> {
  const { DefaultArtifactClient } = await import('@actions/artifact');
  const folder = documentsFolder(run);
  const paths = files.map(({ name }) => join(folder, name));
  try {
    await new DefaultArtifactClient().uploadArtifact(run.inputs['artifact-name'], paths, folder);
    return artifactsUrl(run, run.event.runId);
  } catch (error) {
    const advice = 'If Sounding runs twice in this workflow, give each its own `artifact-name`.';
    warn(`The documents were not uploaded (${messageOf(error)}). ${advice}`);
    return undefined;
  }
}
