// Written by bench/likelihood.ts. Run that to change them.
import type { Weights } from './model.js';

export const weights: Weights = {
  intercepts: {
    writing: -3.194,
    relapse: -3.83,
  },
  signals: {
    'code added': 0.187,
    spread: 0.396,
    'branches added': 0.162,
    'file churn': 0,
    'file fixes': 0.478,
    'line churn': 0.005,
    'young code': 0.005,
    'fan-in': 0.005,
    'changes behaviour': 0.541,
    'no tests': 0.28,
    'line fixes': 0.005,
  },
};
