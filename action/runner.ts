import * as core from '@actions/core';
import { escapeLine } from '../src/render/escape.js';
import type { Annotation } from '../src/github/checks.js';
import { githubLimits } from '../src/github/limits.js';
import { count } from '../src/text/phrases.js';
import type { ActionResult } from './mode.js';

/** The runner obeys a line that starts with `::`, and `##[` anywhere in one. */
export function log(message: string): void {
  core.info(`Sounding: ${escapeLine(message).replaceAll('##[', '## [')}`);
}

/** The runner shows ten messages of each level, and drops the rest without a word. */
const shown = { failure: 0, warning: 0, notice: 0 };

export function warn(message: string): void {
  shown.warning++;
  core.warning(message);
}

export async function showResult(result: ActionResult): Promise<void> {
  for (const [name, value] of Object.entries(result.outputs ?? {})) core.setOutput(name, value);
  if (result.summary && process.env.GITHUB_STEP_SUMMARY) {
    // An oversized summary is dropped whole. A character takes at most three bytes.
    const fitting = result.summary.slice(0, Math.floor(githubLimits.jobSummaryBytes / 3) - 1);
    await core.summary.addRaw(fitting, true).write();
  }

  for (const warning of result.warnings ?? []) warn(warning);
  if (result.failure) {
    shown.failure++;
    core.setFailed(result.failure);
  }
  annotate(result.annotations ?? []);
}

const commands = { failure: core.error, warning: core.warning, notice: core.notice };

function annotate(annotations: Annotation[]): void {
  let hidden = 0;
  for (const { path, line, level, title, message } of annotations) {
    if (shown[level]++ >= githubLimits.annotationsPerStep) hidden++;
    else commands[level](escapeLine(message), { title, file: path, startLine: line });
  }
  if (hidden > 0)
    core.notice(`${count(hidden, 'more finding')}: see the job summary and report.json.`);
}
