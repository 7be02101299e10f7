/**
 * `ANTHROPIC_BASE_URL` without its `/v1`. Anthropic's own tools add that, even after a path, and the
 * AI SDK does not, so people have the variable set either way.
 */
export function anthropicRoot(url: string): string {
  return url.trim().replace(/(\/v1(\/messages)?)?\/*$/, '');
}
