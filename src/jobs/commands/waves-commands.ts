import type { CommentCommand } from './command.js';

export const wavesCommands: CommentCommand[] = [];
