import type { ProseSection } from '../render/options.js';

export type Topic = ProseSection | 'subject' | 'commitBody' | 'pullBody';

export interface Assignment {
  /** Statements past this many are left out. */
  most: number;
  asks: string;
}

const assignments: Record<Topic, Assignment> = {
  summary: { most: 2, asks: 'What the change does and why, for a reviewer with ten seconds.' },
  soWhat: {
    most: 2,
    asks: 'So what? What the team or the product can do now that it could not do before.',
  },
  customer: {
    most: 3,
    asks: 'What a customer will notice, in their words and without code. Nothing if it is internal.',
  },
  walkthrough: {
    most: 6,
    asks: 'One worked example, a step to a statement: what the old code did with an input, then what the new code does. Take the values from a test or from the code.',
  },
  lesson: {
    most: 4,
    asks: 'The idea behind the change, taught to a newcomer: the purpose first, then the mechanism, then what to remember. No tour of files, no review.',
  },
  adrOptions: {
    most: 3,
    asks: 'Other designs that would meet the same need, one to a statement, each with its gain and its cost beside the chosen one. Cite the facts that it would alter.',
  },
  subject: {
    most: 1,
    asks: 'A subject line in the imperative, 60 characters at most, with no type prefix and no full stop.',
  },
  commitBody: {
    most: 3,
    asks: 'The body of the commit message: why, and what behaves differently.',
  },
  pullBody: {
    most: 4,
    asks: 'The opening of the pull request description: the problem, the approach, and what a reviewer should know.',
  },
};

/** Whoever asks for another language may not read the computed text, so the summary stands in for it. */
const wholeReport: Assignment = {
  most: 12,
  asks: 'The report itself, for a reader who knows no English: what the change does, its level and score, then every breaking change, concern and gap in the tests, the gravest first.',
};

export function assignmentOf(topic: Topic, language: string | undefined): Assignment {
  return topic === 'summary' && language ? wholeReport : assignments[topic];
}
