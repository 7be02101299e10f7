import { closeForStorm } from '../jobs/storm-closure.js';

export const commands = { storm: closeForStorm };
