interface Refusal {
  status: number;
  headers: Headers;
  text: string;
}

/** `Retry-After`, which is seconds or a date, in milliseconds from now. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get('retry-after');
  if (!value) return undefined;
  const wait = Number.isNaN(Number(value)) ? Date.parse(value) - Date.now() : Number(value) * 1000;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** How long a rate limit asks us to stay away; `undefined` when the refusal is no rate limit. */
export function rateLimitMs({ status, headers, text }: Refusal, attempt = 1): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const told = retryAfterMs(headers);
  if (told !== undefined) return told;
  const isSpent = headers.get('x-ratelimit-remaining') === '0';
  const reset = Number(headers.get('x-ratelimit-reset'));
  if (isSpent && reset) return Math.max(0, reset * 1000 - Date.now()) + 1000;
  const isLimit =
    status === 429 || isSpent || headers.has('retry-after') || /rate limit/i.test(text);
  return isLimit ? 60_000 * attempt : undefined;
}
