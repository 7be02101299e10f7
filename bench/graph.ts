// Precision and recall of the import graph against a list of true edges (`from<TAB>to`) under one folder.
// Usage: npx tsx bench/graph.ts REPO EDGES.tsv [FOLDER]
import { readFileSync } from 'node:fs';
import { readGraph } from '../src/jobs/graph/graph.js';

const [repo, file, folder = 'src'] = process.argv.slice(2);
const truth = new Set(readFileSync(file, 'utf8').trim().split('\n'));
const { edges } = await readGraph(repo, 'HEAD', { cache: false });
const found = edges
  .filter(({ from, to }) =>
    [from, to].every((path) => path.startsWith(`${folder}/`) && !path.endsWith('.d.ts')),
  )
  .map(({ from, to }) => `${from}\t${to}`);
const right = found.filter((edge) => truth.has(edge)).length;

for (const edge of found.filter((candidate) => !truth.has(candidate)))
  console.log(`extra\t${edge}`);
for (const edge of [...truth].filter((candidate) => !found.includes(candidate)))
  console.log(`missed\t${edge}`);
console.log(`precision ${right} of ${found.length}, recall ${right} of ${truth.size}`);
