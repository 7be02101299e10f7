import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '../src/errors.js';
import type { ActionRun } from './mode.js';

export interface OutputFile {
  name: string;
  content: string;
}

export async function writeFiles(folder: string, files: readonly OutputFile[]): Promise<void> {
  for (const { name, content } of files) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), content);
  }
}

/** GitHub Enterprise Server has an older artifact service, which @actions/artifact refuses. */
export function canUpload({ job, inputs }: ActionRun): boolean {
  const host = new URL(job.github.serverUrl).hostname;
  const hasService = /^github\.com$|\.(ghe\.com|localhost)$/i.test(host);
  const hasAccess = Boolean(job.env?.ACTIONS_RUNTIME_TOKEN && job.env.ACTIONS_RESULTS_URL);
  return hasService && hasAccess && inputs['upload-artifact'] !== false && !job.github.dryRun;
}

export function artifactsUrl({ job: { github } }: ActionRun, runId: number): string {
  return `${github.serverUrl}/${github.repository}/actions/runs/${runId}#artifacts`;
}

/** Gives a warning when it fails: the report is worth posting all the same. */
export async function uploadFiles(
  { inputs }: ActionRun,
  folder: string,
  files: readonly OutputFile[],
): Promise<string | undefined> {
  const { DefaultArtifactClient } = await import('@actions/artifact');
  const paths = files.map(({ name }) => join(folder, name));
  try {
    await new DefaultArtifactClient().uploadArtifact(inputs['artifact-name'], paths, folder);
    return undefined;
  } catch (error) {
    return `The documents were not uploaded: ${messageOf(error)}. If Sounding runs twice in this workflow, give each step its own \`artifact-name\`.`;
  }
}
