import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../errors.js';
import type { GitHub } from './client.js';

export interface ArtifactFile {
  runId: number;
  artifact: string;
  path: string;
  mostBytes: number;
}

const largestArchive = 256 * 1024 * 1024;

/** One file of a run's artifact. The archive is untrusted, so nothing of it reaches the disk. */
export async function readArtifactFile(
  github: GitHub,
  { runId, artifact, path, mostBytes }: ArtifactFile,
): Promise<Buffer | undefined> {
  const { data } = await github.rest.actions.listWorkflowRunArtifacts({
    ...github.repo,
    run_id: runId,
    name: artifact,
    per_page: 100,
  });
  const [newest] = data.artifacts
    .filter(({ name, expired }) => name === artifact && !expired)
    .sort((a, b) => b.id - a.id);
  if (!newest) return undefined;
  const fix = 'Run the review workflow again.';
  if (newest.size_in_bytes > largestArchive) {
    throw new InputError(`The artifact "${artifact}" is too large to be Sounding's. ${fix}`);
  }

  const archive = await github.rest.actions.downloadArtifact({
    ...github.repo,
    artifact_id: newest.id,
    archive_format: 'zip',
  });
  let bytes: Uint8Array | undefined;
  try {
    bytes = unzipSync(new Uint8Array(archive.data as ArrayBuffer), {
      filter: ({ name, originalSize }) => name === path && originalSize <= mostBytes,
    })[path];
  } catch (error) {
    throw new InputError(`The artifact "${artifact}" is damaged (${messageOf(error)}). ${fix}`);
  }
  if (bytes) return Buffer.from(bytes);
  const size = `${mostBytes / 1024 / 1024} MB`;
  throw new InputError(`The artifact "${artifact}" has no ${path} of at most ${size}. ${fix}`);
}
