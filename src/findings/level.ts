import { levels, type Level, type Risk } from '../facts/risk/schema.js';

/** What the points give, or the highest level that a finding asks for. */
export function levelOf(
  { scoredLevel, fast }: Pick<Risk, 'scoredLevel' | 'fast'>,
  findings: readonly { level?: Level }[],
): Level {
  const asked = new Set(findings.map(({ level }) => level));
  const highest = levels.findLast((level) => level === scoredLevel || asked.has(level));
  return fast ? 'A' : (highest ?? scoredLevel);
}
