import { findSecrets, redact } from '../../secrets/secrets.js';

/**
 * Turns latin1 lines of a file into text that can be shown. The whole versions are searched for
 * secrets, since a few lines alone may not look like one.
 */
export async function maskedLines(
  path: string,
  versions: readonly Buffer[],
): Promise<(lines: readonly string[]) => string> {
  const secretLines = new Set<string | undefined>();
  for (const bytes of versions) {
    const text = bytes.toString();
    const lines = text.split('\n');
    for (const { line } of await findSecrets(text, path)) secretLines.add(lines[line - 1]?.trim());
  }
  return (lines) => {
    const texts = lines.map((line) =>
      Buffer.from(line, 'latin1')
        .toString()
        .replace(/\r?\n$/, ''),
    );
    return redact(
      texts.map((text) => (secretLines.has(text.trim()) ? '[redacted]' : text)).join('\n'),
    );
  };
}
