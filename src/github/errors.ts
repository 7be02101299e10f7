import { messageOf } from '../errors.js';

interface Failure {
  status?: unknown;
  response?: { headers?: Record<string, unknown> };
}

/** The HTTP status of a failed request. Octokit gives 500 when there was no answer at all. */
export function statusOf(error: unknown): number | undefined {
  const status = (error as Failure | null | undefined)?.status;
  return typeof status === 'number' ? status : undefined;
}

export function isRateLimited(error: unknown): boolean {
  if (statusOf(error) !== 403) return statusOf(error) === 429;
  const headers = (error as Failure).response?.headers ?? {};
  return (
    'retry-after' in headers ||
    headers['x-ratelimit-remaining'] === '0' ||
    /rate limit/i.test(messageOf(error))
  );
}

/** The token lacks a permission. GitHub answers rate limits with 403 too; those are not this. */
export function isDenied(error: unknown): boolean {
  return statusOf(error) === 403 && !isRateLimited(error);
}

/** The same request may well succeed later. */
export function isTransient(error: unknown): boolean {
  return (statusOf(error) ?? 0) >= 500 || isRateLimited(error);
}

/** For `.catch()`: the given statuses become `undefined`, and every other failure stays one. */
export function ignoring(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!statuses.includes(statusOf(error) ?? 0) || isRateLimited(error)) throw error;
    return undefined;
  };
}
