import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../src/errors.js';
import type { Job, StoredFile } from '../src/jobs/job.js';
import type { ArtifactService } from './artifact-service.js';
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
    return upload(run, files);
  }
  return { ...run.job, storeFiles };
}

/** Absent when nothing is to be uploaded. GitHub Enterprise Server has an older, different service. */
function serviceFor({ job, inputs }: ActionRun): ArtifactService | undefined {
  const { ACTIONS_RESULTS_URL: url, ACTIONS_RUNTIME_TOKEN: token } = job.env ?? {};
  const host = new URL(job.github.serverUrl).hostname;
  const hasService = /^github\.com$|\.(ghe\.com|localhost)$/i.test(host);
  const isWanted = inputs['upload-artifact'] !== false && !job.github.dryRun;
  return hasService && isWanted && url && token ? { url, token } : undefined;
}

async function upload(run: ActionRun, files: readonly StoredFile[]): Promise<string | undefined> {
  const service = serviceFor(run);
  if (!service) return undefined;
  const { uploadArtifact } = await import('./artifact-service.js');
  try {
    await uploadArtifact(service, run.inputs['artifact-name'], files);
    return artifactsUrl(run, run.event.runId);
  } catch (error) {
    const advice = 'If Sounding runs twice in this workflow, give each its own `artifact-name`.';
    warn(`The documents were not uploaded (${messageOf(error)}). ${advice}`);
    return undefined;
  }
}
