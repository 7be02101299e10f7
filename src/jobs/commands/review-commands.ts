import { reviewPull } from '../review.js';
import type { CommentCommand } from './command.js';

export const reviewCommands: CommentCommand[] = [
  {
    name: 'review',
    summary: 'Review the pull request again.',
    on: 'pull',
    writes: false,
    async run({ job, number }) {
      // Anybody may ask for a review, so it commits nothing.
      await reviewPull(job, { number, requested: true, commitRecord: false });
      return undefined;
    },
  },
];
