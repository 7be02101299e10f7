import type { GitHub } from './client.js';
import { ignoring } from './errors.js';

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
    const { data } = await github.rest.issues.addLabels({ ...issue, labels: [wanted.name] });
    const applied = Array.isArray(data) && data.find(({ name }) => same(name, wanted.name));
    if (applied && applied.color === unpainted && !applied.description) {
      await github.rest.issues.updateLabel({ ...github.repo, ...wanted }).catch(ignoring(403, 404));
    }
  }
  for (const name of current) {
    if (same(name, wanted?.name) || !family.some((member) => same(member, name))) continue;
    await github.rest.issues.removeLabel({ ...issue, name }).catch(ignoring(404));
  }
}

function same(a: string, b: string | undefined): boolean {
  return a.toLowerCase() === b?.toLowerCase();
}
