/** `1 file`, `1,200 files`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  const digits = String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${amount === 1 ? singular : plural}`;
}

/** `a`, `a and b`, `a, b and c`; past `most` items, `a, b and 3 more`. */
export function list(items: readonly string[], most = Infinity, conjunction = 'and'): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function truncate(text: string, most: number): string {
  if (text.length <= most) return text;
  return `${text.slice(0, most - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** The lower-case words of a path or identifier, split at punctuation and camel case. */
export function words(text: string): string[] {
  return text
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

/** Text that is safe as part of a file name. */
export function slugify(text: string, most = 60): string {
  const slug = text.replace(/[^\p{L}\d_]+/gu, '-').slice(0, most);
  return slug.replace(/^-+|-+$/g, '');
}
