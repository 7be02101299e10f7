import { escapeLine } from '../render/escape.js';
import { count, list } from '../text/phrases.js';
import type { IssueView, PlanView } from '../agents/issues/views.js';
import type { Colours } from './terminal.js';

const causes: Record<string, string> = {
  dependency: 'waits for',
  scope: 'its scope is locked by',
  allowance: 'the allowance is used up',
};

function detailsOf(issue: IssueView): string[] {
  const { problem, waiting, pull, scope, proof, remarks } = issue;
  if (problem) return [`${problem.reason} ${list(problem.references ?? [])}`];
  if (pull) return [`pull request #${pull}`];
  const cause = waiting && causes[waiting.cause];
  const wait = cause ? [`${cause} ${list(waiting.references)}`] : [];
  if (issue.state === 'parent') return wait;
  return [
    ...wait,
    `scope: ${list(scope, 6) || 'everything'}`,
    `proof: ${proof.join('; ')}`,
    ...remarks,
  ];
}

/** The issues wave by wave, then those that are in none. */
export function wavesListing(plan: PlanView, dryRun: boolean, { bold, dim }: Colours): string {
  if (plan.issues.length === 0) return 'No open issue is labelled sounding:ready.';
  const groups = plan.waves.map((wave, index) => ({
    title: `Wave ${index + 1}${wave.length === 0 ? ': nothing can start yet' : ''}`,
    issues: wave.flatMap((number) => plan.issues.find((issue) => issue.number === number) ?? []),
  }));
  const inWaves = new Set(plan.waves.flat());
  const others = plan.issues.filter(({ number }) => !inWaves.has(number));
  if (others.length > 0)
    groups.push({ title: dryRun ? 'In no wave' : 'Not started', issues: others });

  const sections = groups.map(({ title, issues }) =>
    [
      bold(title),
      ...issues.flatMap((issue) => [
        `  #${issue.number} ${escapeLine(issue.title)}${issue.state === 'ready' ? '' : ` (${issue.state})`}`,
        ...detailsOf(issue).map((detail) => `      ${dim(escapeLine(detail))}`),
      ]),
    ].join('\n'),
  );
  const { maxActiveUnits, remainingFiveHour, remainingWeekly } = plan.budget;
  const budget = `Budget: ${count(maxActiveUnits, 'issue')} at a time (${remainingFiveHour}% left for 5 hours, ${remainingWeekly}% for the week).`;
  return [...sections, budget].join('\n\n');
}
