/** Bad usage or input. The message names the cause and the fix, and is shown without a stack. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A remote did not give what was asked of it. A later try may work. */
export class FetchError extends InputError {}

export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error) {
    return String(error.message);
  }
  return String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null || !('code' in error)) return undefined;
  return typeof error.code === 'string' ? error.code : undefined;
}

/** The first line of the message, which is where git and most parsers say what went wrong. */
export function causeOf(error: unknown): string {
  return messageOf(error).split('\n', 1)[0] ?? '';
}
