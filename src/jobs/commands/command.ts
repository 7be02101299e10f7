import type { Pull } from '../../github/pulls.js';
import type { Job } from '../job.js';
import type { AnalysedPull } from '../change/open-pull.js';

export interface CommandCall {
  job: Job;
  /** The issue or pull request that was commented on. */
  number: number;
  /** The words after the command's name. Quotes and backticks keep spaces together. */
  args: string[];
  /** These two are for commands on pull requests. */
  pull: () => Promise<Pull>;
  withReport: <Result>(use: (analysed: AnalysedPull) => Promise<Result>) => Promise<Result>;
}

export interface CommentCommand {
  /** One or two words, as typed after `/sounding`. */
  name: string;
  /** As the help shows them: `[A|B|C]`. A command without this takes none. */
  arguments?: string;
  summary: string;
  on: 'pull' | 'issue' | 'both';
  /** It changes more than Sounding's own comments, so its author needs write permission. */
  writes: boolean;
  /** Gives the reply in Markdown, if there is one. An `InputError` becomes the reply too. */
  run: (call: CommandCall) => Promise<string | undefined>;
}
