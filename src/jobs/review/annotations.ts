import type { Change } from '../../change/change.js';
import { escapeProse } from '../../render/escape.js';
import type { Annotation } from '../../github/checks.js';
import type { Suggestion } from '../../github/suggestions.js';
import { breaksIn, findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { truncate } from '../../text/phrases.js';
import { describeFinding } from '../../wording/findings.js';

/** More would bury the people's own review; the check run still lists every finding. */
const mostSuggestions = 25;
const longestSuggestion = 4000;

/** What belongs beside a line of the head commit, failures first. */
export function annotationsOf(report: Report): Annotation[] {
  // A removal's line number is from the old file.
  const breaks = breaksIn(report).flatMap(({ path, line, name, detail, change }): Annotation[] => {
    const message = `\`${name}\` ${detail}`;
    if (!line || change === 'removed') return [];
    return [{ path, line, level: 'warning', title: 'Breaking change', message }];
  });
  const placed = findingsOf(report, 'secret', 'docs')
    .filter((it) => it.severity !== 'info')
    .map((finding): Annotation => {
      const { path, line, severity } = finding;
      const title = finding.rule === 'docs' ? `Docs: ${finding.fault.rule}` : 'Secret';
      const level = severity === 'error' ? 'failure' : 'warning';
      return { path, line, level, title, message: describeFinding(finding) };
    });
  return [...breaks, ...placed].sort(
    (a, b) => Number(b.level === 'failure') - Number(a.level === 'failure'),
  );
}

/** GitHub refuses a whole review when one comment is on a line outside the diff. */
export function suggestionsOf(report: Report, change: Change): Suggestion[] {
  // A suggestion replaces one of git's lines with UTF-8.
  const editable = change.files.filter(({ recoded }) => !recoded);
  const hunksByPath = new Map(editable.map((file) => [file.path, file.hunks]));
  const secretLines = new Set(report.secrets.map(({ path, line }) => `${path}:${line}`));
  const suggestions = new Map<string, Suggestion>();

  for (const { path, line, message, suggestion, acknowledged } of report.docs.findings) {
    const place = `${path}:${line}`;
    if (suggestion === undefined || acknowledged || suggestions.has(place)) continue;
    const original = hunksByPath
      .get(path)
      ?.flatMap((hunk) => hunk.lines)
      .find(({ type, newLine }) => type !== 'deleted' && newLine === line)?.text;
    if (original === undefined || original === suggestion) continue;
    // The report masks secrets, and applying the mask would corrupt the page.
    const masked = secretLines.has(place) || suggestion.includes('[redacted]');
    if (masked || suggestion.length > longestSuggestion) continue;

    const reason = escapeProse(truncate(message, 1000));
    suggestions.set(place, { path, line, original, replacement: suggestion, reason });
    if (suggestions.size === mostSuggestions) break;
  }
  return [...suggestions.values()];
}
