// Written by bench/likelihood.ts. Run that to change them.
import type { Weights } from './model.js';

export const weights: Weights = {
  intercepts: {
    writing: -4.034,
    relapse: -2.583,
  },
  signals: {
    'code added': 0.424,
    spread: 0.352,
    'branches added': 0.201,
    'file fixes': 0.082,
    'line churn': 0.176,
    'young code': 0.387,
    'changes behaviour': 0.393,
    'line fixes': 1.19,
  },
};
