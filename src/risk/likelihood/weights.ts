// Written by bench/likelihood.ts. Run that to change them.
import type { Weights } from './model.js';

export const weights: Weights = {
  intercepts: {
    writing: -4.036,
    relapse: -2.583,
  },
  signals: {
    'code added': 0.421,
    spread: 0.352,
    'branches added': 0.2,
    'file churn': 0,
    'file fixes': 0.083,
    'line churn': 0.181,
    'young code': 0.365,
    'fan-in': 0,
    'changes behaviour': 0.403,
    'no tests': 0,
    'line fixes': 1.191,
  },
};
