import { readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../src/errors.js';
import { readArtifactFile } from '../src/github/artifacts.js';
import { publishReport } from '../src/jobs/review/publish.js';
import { artifactsUrl, writeFiles } from './artifact.js';
import { parseEvent, type ActionResult, type ActionRun } from './mode.js';
import { resultOf } from './review-result.js';

const mostBytes = 32 * 1024 * 1024;

const runEvent = z.object({
  workflow_run: z.object({
    id: z.int(),
    event: z.string(),
    head_sha: z.string(),
    head_branch: z.string().nullish(),
    head_repository: z.object({ full_name: z.string() }).nullish(),
  }),
});

export async function runPublishMode(run: ActionRun): Promise<ActionResult> {
  const { job, inputs } = run;
  const source = parseEvent(runEvent, run.event).workflow_run;
  if (!source.event.startsWith('pull_request')) {
    job.log?.(`Nothing to publish: that run was for a ${source.event} event.`);
    return {};
  }

  const artifact = inputs['artifact-name'];
  const bytes = inputs['report-path']
    ? await readDownloaded(resolve(job.env?.GITHUB_WORKSPACE ?? '.', inputs['report-path']))
    : await readArtifactFile(job.github, {
        runId: source.id,
        artifact,
        path: 'report.json',
        mostBytes,
      });
  if (!bytes) {
    job.log?.(`Nothing to publish: that run left no artifact "${artifact}".`);
    return {};
  }

  const outcome = await publishReport(
    { ...job, documentsUrl: artifactsUrl(run, source.id) },
    {
      json: bytes.toString(),
      headCommit: source.head_sha,
      headBranch: source.head_branch ?? undefined,
      headRepository: source.head_repository?.full_name,
    },
  );
  if (!outcome) {
    job.log?.('Nothing to publish: the pull request is no longer at the commit of that run.');
    return {};
  }
  await writeFiles(run, [
    { name: 'report.json', content: JSON.stringify(outcome.report, null, 2) },
    { name: 'comment.md', content: outcome.comment },
  ]);
  return resultOf(run, outcome);
}

async function readDownloaded(path: string): Promise<Buffer> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isDirectory()) return readDownloaded(join(path, 'report.json'));
  if (found?.isFile() && found.size <= mostBytes) return readFile(path);
  throw new InputError(
    `${path} is not a file of at most ${mostBytes / 1024 / 1024} MB. Point report-path at the downloaded report.json.`,
  );
}
