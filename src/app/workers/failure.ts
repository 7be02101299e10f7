import { FetchError, InputError, messageOf } from '../../errors.js';
import { ObjectsUnreadable } from '../../git/object-reader.js';
import { isDenied, rateLimitOf, statusOf } from '../../github/errors.js';
import { redact } from '../../secrets/secrets.js';
import { truncate } from '../../text/phrases.js';
import type { Failure } from './protocol.js';

/** How git speaks of a repository that only a new one will mend. */
const damage =
  /is corrupt|is empty|bad object|not a git repository|unable to read|did not send all necessary|unresolved deltas|inflate/i;

const longestWaitSeconds = 3700;

/** An error that already is a failure, such as one that the server passed to a worker. */
export class KnownFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function describeFailure(error: unknown): Failure {
  // Octokit wraps whatever the token source throws.
  const known = [error, error instanceof Error && error.cause].find(
    (e) => e instanceof KnownFailure,
  );
  if (known) return known.failure;

  const status = statusOf(error);
  const text = truncate(redact(messageOf(error)).replaceAll('\0', ''), 2000);
  const message = status && status !== 500 ? `GitHub answered ${status}: ${text}` : text;
  const waitMs = rateLimitOf(error);
  if (waitMs !== undefined) {
    return { message, waitSeconds: Math.min(Math.ceil(waitMs / 1000) || 1, longestWaitSeconds) };
  }
  if (status !== undefined) return { message, permanent: isDenied(error) && isLasting(text) };
  if (error instanceof ObjectsUnreadable || damage.test(text)) {
    return { message, damagedMirror: true };
  }
  // On a command line a failed fetch is the user's to mend; here it is usually GitHub's bad minute.
  if (error instanceof InputError) return { message, permanent: !(error instanceof FetchError) };
  return { message, detail: error instanceof Error ? redact(error.stack ?? '') : undefined };
}

/** GitHub also answers a bare 403 now and then, which a later attempt does not meet again. */
function isLasting(refusal: string): boolean {
  return /not accessible by integration|archived|locked/i.test(refusal);
}
