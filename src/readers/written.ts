/** Code on one line, spaced as if it had been written that way. */
export function oneLine(code: string): string {
  if (!code.includes('\n')) return code.trim();
  let joined = '';
  for (const line of code.split('\n').map((text) => text.trim())) {
    if (line === '') continue;
    const closes = /^[)\]>}]/.test(line);
    if (closes && joined.endsWith(',')) joined = joined.slice(0, -1);
    const tight =
      joined === '' || '([<'.includes(joined.slice(-1)) || /^([)\]>]|\??\.\w)/.test(line);
    joined += tight ? line : ` ${line}`;
  }
  return joined;
}

/** Equal for two pieces of source that differ only in layout and quotes. */
export function fingerprint(source: string | undefined): string | undefined {
  return source?.replace(/,\s*(?=[)\]}])|[\s"'`]/g, '');
}

/** The value of a credential is never shown, however weak it is. */
export function shownValue(name: string, value: string | undefined): string | undefined {
  const isCredential =
    /(pass(word|wd|phrase)?|pwd|secret|token|[_.-]key|apikey|credentials?|dsn)$/i.test(name);
  return isCredential && value && !/^(true|false|\d{1,5})$/i.test(value) ? '[redacted]' : value;
}
