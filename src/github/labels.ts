import type { GitHub } from './client.js';
import { ignoring, isRateLimited, statusOf } from './errors.js';

export interface Label {
  name: string;
  /** Six hex digits. */
  color: string;
  description: string;
}

export interface LabelChoice {
  number: number;
  /** The labels that the issue or pull request has now. */
  current: readonly string[];
  /** The names of which it may carry only one. */
  family: readonly string[];
  /** Absent to remove them all. */
  wanted?: Label;
}

/** The colour of a label that GitHub made up because it was applied before it existed. */
const unpainted = 'ededed';

/** Adds and removes one by one, since replacing the set would undo other people's changes. */
export async function ensureLabel(github: GitHub, choice: LabelChoice): Promise<void> {
  const { current, family, wanted } = choice;
  const issue = { ...github.repo, issue_number: choice.number };

  if (wanted && !current.some((name) => same(name, wanted.name))) {
    await addLabel(github, choice.number, wanted);
  }
  for (const name of current) {
    if (same(name, wanted?.name) || !family.some((member) => same(member, name))) continue;
    await github.rest.issues.removeLabel({ ...issue, name }).catch(ignoring(404));
  }
}

/** GitHub makes up a label that does not exist, or refuses it, depending on the token. */
async function addLabel(github: GitHub, number: number, label: Label): Promise<void> {
  const { issues } = github.rest;
  const request = { ...github.repo, issue_number: number, labels: [label.name] };
  const { data } = await issues.addLabels(request).catch(async (error: unknown) => {
    if (![403, 404, 422].includes(statusOf(error) ?? 0) || isRateLimited(error)) throw error;
    // 422 says that it exists by now, perhaps made by another run.
    await issues.createLabel({ ...github.repo, ...label }).catch(ignoring(422));
    return issues.addLabels(request);
  });
  const applied = Array.isArray(data) && data.find(({ name }) => same(name, label.name));
  if (applied && applied.color === unpainted && !applied.description) {
    await issues.updateLabel({ ...github.repo, ...label }).catch(ignoring(403, 404));
  }
}

function same(a: string, b: string | undefined): boolean {
  return a.toLowerCase() === b?.toLowerCase();
}
