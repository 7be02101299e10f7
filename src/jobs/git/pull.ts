import { readPrecedents } from '../../git-tools/commit/precedents.js';
import { composeBody, findPullTemplate } from '../../git-tools/pull/body.js';
import {
  describeChange,
  renderSections,
  type Description,
} from '../../git-tools/pull/description.js';
import { loadTemplateOverrides } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { detectCheck } from '../../git-tools/patch/detect-check.js';
import type { Report } from '../../report/schema.js';
import type { OpenChange } from '../change/open-change.js';

export interface PullText extends Description {
  body: string;
  /** The repository's pull request template, if the body fills one. */
  template?: string;
}

export interface PullTextOptions {
  /** A path, or `false` for none. */
  template?: string | false;
  given?: { subject?: string; body?: readonly string[] };
}

export async function writePullText(
  { git, change, settings }: OpenChange,
  report: Report,
  options: PullTextOptions = {},
): Promise<PullText> {
  if (change.files.length === 0) {
    throw new InputError(
      `${change.label} changes nothing against its base. Commit your work on a branch, or name another base with --base.`,
    );
  }
  const [precedents, check, overrides] = await Promise.all([
    readPrecedents(git, change.baseCommit),
    detectCheck(change.head),
    loadTemplateOverrides(change.trusted),
  ]);
  const description = describeChange({
    change,
    report,
    precedents,
    settings: settings.git,
    command: check?.command,
    given: options.given,
  });

  const template = (options.template ?? findPullTemplate(change.trusted)) || undefined;
  const form = template && (await change.trusted.text(template));
  if (options.template && form === undefined) {
    throw new InputError(
      `${template} is not a text file on the base branch. Give its path from the root.`,
    );
  }
  const body = composeBody(renderSections(description, overrides), form);
  return { ...description, body, template: form === undefined ? undefined : template };
}
