import { messageOf } from '../errors.js';
import { rateLimitMs } from '../system/rate-limit.js';

interface Failure {
  status?: unknown;
  response?: { headers?: Record<string, string> };
}

/** The HTTP status of a failed request. Octokit gives 500 when there was no answer at all. */
export function statusOf(error: unknown): number | undefined {
  const status = (error as Failure | null | undefined)?.status;
  return typeof status === 'number' ? status : undefined;
}

/** How long GitHub asked us to stay away, if a rate limit is why the request failed. */
export function rateLimitOf(error: unknown): number | undefined {
  const status = statusOf(error);
  if (status === undefined) return undefined;
  const headers = new Headers((error as Failure).response?.headers);
  return rateLimitMs({ status, headers, text: messageOf(error) });
}

export function isRateLimited(error: unknown): boolean {
  return rateLimitOf(error) !== undefined;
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
