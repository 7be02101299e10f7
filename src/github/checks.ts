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

/** Every batch is a write that counts toward GitHub's limit of 80 a minute. */
export const mostAnnotations = 10 * githubLimits.annotationsPerRequest;

interface Run {
  id: number;
  html_url: string | null;
  external_id: string | null;
  output?: { annotations_count?: number };
}

/** Completes Sounding's check run on a commit. Repeating it doubles no annotation. */
export async function ensureCheck(
  github: GitHub,
  request: CheckRequest,
): Promise<{ id: number; url?: string }> {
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

  function batchAfter(sent: number): typeof annotations {
    return annotations.slice(sent, sent + githubLimits.annotationsPerRequest);
  }

  async function findRun(): Promise<Run | undefined> {
    const run = await latestRun(github, request.commit);
    return run?.external_id === externalId || (run && countOf(run) === 0) ? run : undefined;
  }

  async function createRun(): Promise<Run> {
    const { data } = await github.rest.checks.create({
      ...fields,
      name: checkName,
      head_sha: request.commit,
      output: { ...output, annotations: batchAfter(0) },
    });
    return data;
  }

  function update(id: number, sent: number): Promise<unknown> {
    const batch = batchAfter(sent);
    return github.createOnce<unknown>(
      () =>
        github.rest.checks.update({
          ...fields,
          check_run_id: id,
          output: { ...output, annotations: batch },
        }),
      async () => {
        const { data } = await github.rest.checks.get({ ...github.repo, check_run_id: id });
        return countOf(data) > sent ? data : undefined;
      },
    );
  }

  let run = await findRun();
  let sent = run ? countOf(run) : 0;
  if (run) await update(run.id, sent);
  else {
    run = await github.createOnce(createRun, async () => {
      const found = await findRun();
      return found?.external_id === externalId ? found : undefined;
    });
    sent = 0;
  }
  while ((sent += githubLimits.annotationsPerRequest) < annotations.length) {
    await update(run.id, sent);
  }
  return { id: run.id, url: run.html_url ?? undefined };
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
