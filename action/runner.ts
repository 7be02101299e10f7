import * as core from '@actions/core';
import { oneLine } from '../src/documents/escape.js';
import type { Annotation } from '../src/github/checks.js';
import { githubLimits } from '../src/github/limits.js';
import { count } from '../src/text/phrases.js';
import type { ActionResult } from './mode.js';

/** The runner obeys a line that starts with `::`, and `##[` anywhere in one. */
export function log(message: string): void {
  core.info(`Sounding: ${oneLine(message).replaceAll('##[', '## [')}`);
}

export async function showResult(result: ActionResult): Promise<void> {
  for (const [name, value] of Object.entries(result.outputs ?? {})) core.setOutput(name, value);
  if (result.summary && process.env.GITHUB_STEP_SUMMARY) {
    // An oversized summary is dropped whole. A character takes at most three bytes.
    const fitting = result.summary.slice(0, Math.floor(githubLimits.jobSummaryBytes / 3) - 1);
    await core.summary.addRaw(fitting, true).write();
  }

  const warnings = result.warnings ?? [];
  for (const warning of warnings) core.warning(warning);
  if (result.failure) core.setFailed(result.failure);
  annotate(result.annotations ?? [], {
    failure: Number(result.failure !== undefined),
    warning: warnings.length,
    notice: 0,
  });
}

const commands = { failure: core.error, warning: core.warning, notice: core.notice };

/** The runner shows ten of each level, our own messages included. */
function annotate(annotations: Annotation[], used: Record<Annotation['level'], number>): void {
  let hidden = 0;
  for (const { path, line, level, title, message } of annotations) {
    if (used[level]++ >= githubLimits.annotationsPerStep) hidden++;
    else commands[level](oneLine(message), { title, file: path, startLine: line });
  }
  if (hidden > 0) core.notice(`${count(hidden, 'more finding')}: see the job summary and report.json.`);
}
