import { createClassifier } from '../../src/change/file-kind.js';
import { findComponents } from '../../src/facts/architecture/components.js';
import { reportOn } from '../support/change.js';
import { lines } from '../support/repository.js';

async function architectureOf(before, after) {
  return (await reportOn(before, after)).architecture;
}

const app = {
  'src/main.ts': "import './routes/login';",
  'src/routes/login.ts': "import '../auth/token';",
  'src/auth/token.ts': lines(9),
  'src/cache/store.ts': 'export const store = 1;',
  'test/login.test.ts': "import '../src/routes/login';",
};

it('finds a new dependency between components', async () => {
  const architecture = await architectureOf(app, {
    'src/routes/login.ts': "import '../cache/store';",
  });
  expect(architecture).toMatchObject({
    architectural: true,
    addedEdges: [{ from: 'src/routes/login.ts', to: 'src/cache/store.ts' }],
    removedEdges: [{ from: 'src/routes/login.ts', to: 'src/auth/token.ts' }],
  });
  expect(
    architecture.componentEdges.map(({ from, to, status }) => `${from} ${to} ${status}`),
  ).toEqual(['routes auth removed', 'routes cache added', 'src routes kept']);
});

it('follows imports back to dependents and tests', async () => {
  expect(
    await architectureOf(app, {
      'src/auth/token.ts': lines(10),
      'src/cache/store.ts': 'export const store = 2;',
    }),
  ).toMatchObject({
    architectural: false,
    dependents: { direct: ['src/routes/login.ts'], transitive: ['src/main.ts'] },
    reachingTests: ['test/login.test.ts'],
    untested: ['src/cache/store.ts'],
  });
});

it('sees no new edge in a rename, and a broken one when the importer is forgotten', async () => {
  const moved = { 'src/auth/token.ts': null, 'src/auth/jwt.ts': lines(9) };
  expect(
    await architectureOf(app, { ...moved, 'src/routes/login.ts': "import '../auth/jwt';" }),
  ).toMatchObject({ architectural: false, addedEdges: [], removedEdges: [], brokenImports: [] });
  expect((await architectureOf(app, moved)).brokenImports).toEqual([
    { from: 'src/routes/login.ts', to: 'src/auth/token.ts' },
  ]);
});

it.each([
  ["import { A } from './a'; new A();", [['b.ts', 'a.ts']]],
  ["export * from './a';", [['b.ts', 'a.ts']]],
  ["import type { A } from './a';", []],
  ["import { A } from './a'; let a: A;", []],
  ["const later = () => import('./a');", []],
])('%s closes the runtime cycles %j', async (text, cycles) => {
  const before = { 'a.ts': "import './b'; export class A {}", 'b.ts': '' };
  expect((await architectureOf(before, { 'b.ts': text })).newCycles).toEqual(cycles);
});

it('does not call an old tangle new', async () => {
  const before = { 'a.js': "import './b';", 'b.js': "import './c';", 'c.js': "import './a';" };
  expect(
    (await architectureOf(before, { 'b.js': "import './c'; import './a';" })).newCycles,
  ).toEqual([]);
});

it.each([
  ['src/auth/a.ts src/routes/v1/b.ts src/main.ts', 'auth routes src'],
  [
    'packages/a/src/x/i.ts packages/b/src/i.ts packages/a/package.json packages/b/package.json',
    'a b',
  ],
  ['src/main/java/com/shop/cart/A.java src/main/java/com/shop/pay/B.java', 'cart pay'],
  ['src/shop/app.py src/shop/json/a.py', 'shop json'],
  ['cmd/tool/main.go internal/store/a.go', 'tool store'],
  [
    'src/plug/a/i.ts src/plug/b/i.ts src/plug/c/i.ts src/plug/d/i.ts src/x.ts',
    'plug/a plug/b plug/c plug/d src',
  ],
  ['src/login/a.ts src/b/c.ts', 'Sign-in b'],
])('names the components of %s', (listing, expected) => {
  const paths = listing.split(' ');
  const snapshot = { files: new Map(paths.map((path) => [path, {}])) };
  const componentOf = findComponents(
    { base: snapshot, head: snapshot, kindOf: createClassifier({}, () => undefined) },
    { 'Sign-in': ['src/login'] },
  );
  expect(
    paths
      .filter((path) => !path.endsWith('.json'))
      .map(componentOf)
      .join(' '),
  ).toBe(expected);
});
