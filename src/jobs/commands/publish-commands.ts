import type { CommentCommand } from './command.js';

export const publishCommands: CommentCommand[] = [];
