/** Shortens code between words, since half of a secret would no longer be recognised and masked. */
export function clip(text: string, most: number): string {
  if (text.length <= most) return text;
  const head = text.slice(0, most);
  const cut = Math.max(...[' ', '(', ',', '<', '"', "'"].map((mark) => head.lastIndexOf(mark)));
  return `${head.slice(0, cut + 1)}…`;
}
