import { finding, type Facts } from '../rule.js';

export function secret({ secrets }: Facts) {
  return secrets.map((found) =>
    finding('secret', 'error', { ...found, key: found.rule, secret: found }),
  );
}
