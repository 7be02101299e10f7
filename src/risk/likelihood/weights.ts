import type { Weights } from './model.js';
export const weights: Weights = { intercepts: { writing: -4, relapse: -3 }, signals: {} };
