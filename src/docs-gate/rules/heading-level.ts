import type { Problem, StyleRule } from './rule.js';

export const headingLevel: StyleRule = {
  name: 'heading-level',
  severity: 'warning',
  concern: 'structure',
  check({ page }) {
    const problems: Problem[] = [];
    const parents: { level: number; corrected: number; problem?: Problem }[] = [];
    const tagged = page.tags.some(({ name }) => /^h[2-5]$/.test(name));
    for (const { level, line, start, title } of tagged ? [] : page.headings) {
      let sibling: (typeof parents)[number] | undefined;
      while ((parents.at(-1)?.level ?? 0) >= level) sibling = parents.pop();
      const parent = parents.at(-1);
      // Raised, a heading inside a list or a quote would take over what follows that block.
      const isNested = /^[\s>]/.test(page.lines.text(line));
      const corrected = parent && !isNested ? parent.corrected + 1 : level;

      // The headings beside and under a misplaced one move with it, as one fix.
      let problem = parent?.problem ?? (sibling?.level === level ? sibling.problem : undefined);
      if (parent && corrected !== level && !problem) {
        const message = `"${title}" is a level ${level} heading right under a level ${parent.level} one.`;
        problem = { at: start, message, subject: 'heading', edits: [] };
        problems.push(problem);
      }
      const marks = page.text.indexOf('#'.repeat(level), start);
      if (corrected !== level) {
        problem?.edits?.push({ start: marks, end: marks + level - corrected, text: '' });
      }
      parents.push({ level, corrected, problem });
    }
    return problems;
  },
};
