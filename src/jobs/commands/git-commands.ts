import type { CommentCommand } from './command.js';

export const gitCommands: CommentCommand[] = [];
