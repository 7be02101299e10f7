import { finding, type Facts } from '../rule.js';

export function brokenImport({ architecture }: Facts) {
  return architecture.brokenImports.map((edge) =>
    finding('broken-import', 'error', { path: edge.from, key: edge.to, edge }),
  );
}
