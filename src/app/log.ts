import { pino, type Logger } from 'pino';
import { messageOf } from '../errors.js';

export type Log = Logger;

const credentials = /\bgh[pousr]_[\w.-]+|\beyJ[\w-]+\.[\w-]+\.[\w-]+/g;

/** One JSON object a line. */
export function createLog(level: string, output: NodeJS.WritableStream): Log {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: {
        // Octokit's errors carry the whole request, and Probot's the whole payload.
        err: (error: unknown) => ({
          message: messageOf(error),
          stack: error instanceof Error ? error.stack : undefined,
        }),
        event: () => undefined,
      },
      hooks: { streamWrite: (line) => line.replace(credentials, '[redacted]') },
    },
    output,
  );
}
