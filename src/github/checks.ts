import { createHash } from 'node:crypto';
import { truncate } from '../text/phrases.js';
import type { GitHub } from './client.js';
import { ignoring } from './errors.js';
import { githubLimits } from './limits.js';

export interface Annotation {
  path: string;
  line: number;
  level: 'failure' | 'warning' | 'notice';
  title: string;
  /** Plain text. */
  message: string;
}

export interface CheckRequest {
  commit: string;
  conclusion: 'success' | 'failure' | 'neutral';
  title: string;
  /** Markdown. */
  summary: string;
  annotations?: readonly Annotation[];
  detailsUrl?: string;
}

const checkName = 'Sounding';
const batch = githubLimits.annotationsPerRequest;

/** Every batch is a write that counts toward GitHub's limit of 80 a minute. */
export const mostAnnotations = 10 * batch;

interface Run {
  id: number;
  external_id: string | null;
  output?: { annotations_count?: number };
}

/** Completes Sounding's check run on a commit. Repeating it doubles no annotation. */
export async function ensureCheck(github: GitHub, request: CheckRequest): Promise<void> {
  const annotations = (request.annotations ?? []).slice(0, mostAnnotations).map(toApi);
  // Annotations can be added to a run but never removed, so other annotations need another run.
  const digest = createHash('sha256').update(JSON.stringify(annotations)).digest('hex');
  const externalId = `sounding:${digest.slice(0, 16)}`;
  const output = {
    title: truncate(request.title, githubLimits.annotationTitle),
    summary: clipBytes(request.summary, githubLimits.checkSummaryBytes),
  };
  const fields = {
    ...github.repo,
    status: 'completed' as const,
    conclusion: request.conclusion,
    details_url: request.detailsUrl,
    external_id: externalId,
  };

  function outputAfter(sent: number) {
    return { ...output, annotations: annotations.slice(sent, sent + batch) };
  }

  function create(): Promise<Run> {
    const run = { ...fields, name: checkName, head_sha: request.commit, output: outputAfter(0) };
    return github.createOnce<Run>(
      async () => (await github.rest.checks.create(run)).data,
      async () => {
        const found = await latestRun(github, request.commit);
        return found?.external_id === externalId ? found : undefined;
      },
    );
  }

  function update(id: number, sent: number): Promise<unknown> {
    return github.createOnce<unknown>(
      () => github.rest.checks.update({ ...fields, check_run_id: id, output: outputAfter(sent) }),
      async () => {
        const { data } = await github.rest.checks.get({ ...github.repo, check_run_id: id });
        return countOf(data) > sent ? data : undefined;
      },
    );
  }

  const latest = await latestRun(github, request.commit);
  const isReusable = latest && (latest.external_id === externalId || countOf(latest) === 0);
  const { id } = isReusable ? latest : await create();
  let sent = isReusable ? countOf(latest) : 0;
  if (isReusable) await update(id, sent);
  while ((sent += batch) < annotations.length) await update(id, sent);
}

/** It fails rather than being neutral, or a change too large to review would pass a required check. */
export function ensureFailedCheck(github: GitHub, commit: string, summary: string): Promise<void> {
  const title = 'Sounding could not review this change';
  return ensureCheck(github, { commit, conclusion: 'failure', title, summary });
}

async function latestRun(github: GitHub, commit: string): Promise<Run | undefined> {
  const answer = await github.rest.checks
    .listForRef({ ...github.repo, ref: commit, check_name: checkName, per_page: 100 })
    .catch(ignoring(404));
  const ours = (answer?.data.check_runs ?? []).filter(
    (run) =>
      // A workflow job can have the same name, and another App the same kind of run.
      run.external_id?.startsWith('sounding:') &&
      (!github.login || !run.app?.slug || github.login === `${run.app.slug}[bot]`),
  );
  return ours.sort((a, b) => b.id - a.id)[0];
}

function countOf(run: Run): number {
  return run.output?.annotations_count ?? 0;
}

function toApi({ path, line, level, title, message }: Annotation) {
  return {
    path,
    start_line: Math.max(1, line),
    end_line: Math.max(1, line),
    annotation_level: level,
    title: truncate(title, githubLimits.annotationTitle),
    message: truncate(message, 4096),
  };
}

function clipBytes(text: string, most: number): string {
  if (Buffer.byteLength(text) <= most) return text;
  // A streaming decoder holds back the last character when the cut falls inside it.
  return `${new TextDecoder().decode(Buffer.from(text).subarray(0, most - 3), { stream: true })}…`;
}
