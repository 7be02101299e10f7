import type { Report } from '../report/schema.js';

export function fileNames({ change }: Report) {
  const stem = change.pullNumber === undefined ? change.slug : `PR-${change.pullNumber}`;
  return {
    record: `${stem}-design-record.md`,
    impact: `${stem}-impact.md`,
    radius: `${stem}-impact-radius.svg`,
    analysis: `changes-analysis-${change.slug}.md`,
    explanation: `${stem}-explanation.md`,
    html: `${change.slug}-diff-visual.html`,
    facts: `${change.slug}-fact-sheet.json`,
  };
}

export type FileId = keyof ReturnType<typeof fileNames>;
