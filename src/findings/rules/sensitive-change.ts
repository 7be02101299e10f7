import { finding, type Facts } from '../rule.js';

/** The rubric's hard rules, which hold whatever the points. */
export function sensitiveChange({ risk }: Pick<Facts, 'risk'>) {
  return risk.hardRules.map((hardRule) => {
    const { rule: key, level, files } = hardRule;
    return finding('sensitive-change', 'info', { path: files[0] ?? '', key, level, hardRule });
  });
}
