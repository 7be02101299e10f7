import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readGraph } from '../../src/jobs/graph/graph.js';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';

async function edgesOf(files) {
  const { edges } = await readGraph(createRepository(files).dir, 'HEAD');
  return edges.map(
    ({ from, to, timing }) => `${from} > ${to}${timing === 'load' ? '' : ` ${timing}`}`,
  );
}

function empty(...paths) {
  return Object.fromEntries(paths.map((path) => [path, '']));
}

const json = JSON.stringify;

it('reads every JavaScript import form, and nothing from comments or strings', async () => {
  const edges = await edgesOf({
    ...empty('a.ts', 'b.ts', 'c.tsx', 'd/index.ts', 'e.js', 'f.mts', 'no.ts'),
    'esm.ts': `import a from './a.js'; import type { B } from './b'; export * from './c';
      import { type D } from './d'; const e = () => import('./e'); export { f } from './f.mjs';
      // import './no'
      const text = "import './no'";`,
    'cjs.js':
      "const a = require('./a'); function later() { return require(`./b`); } 'require(\"./no\")';",
    'jsx.tsx': "import './a';\nexport const P = () => <p>it's {import('./b')} isn't</p>;",
    'page.tsx': "import './a';\nconst P = () => <p>it's</p>;\nexport { b } from './b';",
    'types.ts': "import a = require('./a'); export type B = import('./b').B;",
    'view.vue': '<template>it\'s</template><script setup lang="ts">import a from "./a"</script>',
  });
  expect(edges).toEqual([
    'cjs.js > a.ts',
    'cjs.js > b.ts lazy',
    'esm.ts > a.ts',
    'esm.ts > b.ts type',
    'esm.ts > c.tsx',
    'esm.ts > d/index.ts type',
    'esm.ts > e.js lazy',
    'esm.ts > f.mts',
    'jsx.tsx > a.ts',
    'jsx.tsx > b.ts lazy',
    'page.tsx > a.ts',
    'page.tsx > b.ts',
    'types.ts > a.ts',
    'types.ts > b.ts type',
    'view.vue > a.ts',
  ]);
});

it('follows the nearest tsconfig, with what it extends and references', async () => {
  const edges = await edgesOf({
    ...empty('shared/x.ts', 'app/src/x.ts', 'web/src/x.ts'),
    'tsconfig.base.json':
      '{ /* shared */ "compilerOptions": { "paths": { "@/*": ["./shared/*"], }, }, }',
    'lib/tsconfig.json': json({ extends: '../tsconfig.base' }),
    'lib/a.ts': "import '@/x';",
    'app/tsconfig.json': json({
      extends: ['../tsconfig.base.json'],
      compilerOptions: { baseUrl: 'src', paths: { '@/*': ['*'] } },
    }),
    'app/src/a.ts': "import '@/x';",
    'app/src/b.ts': "import 'x';",
    'web/tsconfig.json': json({
      extends: './tsconfig.json',
      references: [{ path: './tsconfig.app.json' }],
    }),
    'web/tsconfig.app.json': json({ compilerOptions: { paths: { '@/*': ['./src/*'] } } }),
    'web/src/a.ts': "import '@/x';",
  });
  expect(edges).toEqual([
    'app/src/a.ts > app/src/x.ts',
    'app/src/b.ts > app/src/x.ts',
    'lib/a.ts > shared/x.ts',
    'web/src/a.ts > web/src/x.ts',
  ]);
});

it('resolves workspace packages through their exports, back to the source', async () => {
  const edges = await edgesOf({
    ...empty(
      'mods/ui/src/index.ts',
      'mods/ui/src/parts/button.tsx',
      'mods/ui/src/secret.ts',
      'mods/old/src/main.ts',
      'mods/app/own.ts',
      'fixtures/react/index.js',
    ),
    'pnpm-workspace.yaml': "packages:\n  - 'mods/*'\n",
    'mods/ui/package.json': json({
      name: '@o/ui',
      exports: {
        '.': { types: './dist/index.d.ts', import: './dist/index.js' },
        './p/*': './dist/esm/parts/*.js',
      },
    }),
    'mods/old/package.json': json({ name: 'old', main: 'lib/main.js' }),
    'mods/app/package.json': json({ name: 'app', imports: { '#own': './own.js' } }),
    'fixtures/react/package.json': json({ name: 'react' }),
    'mods/app/a.ts': ['@o/ui', '@o/ui/p/button', '@o/ui/secret', 'old', '#own', 'react']
      .map((name) => `import '${name}';`)
      .join('\n'),
  });
  expect(edges.map((edge) => edge.split(' > ')[1])).toEqual([
    'mods/app/own.ts',
    'mods/old/src/main.ts',
    'mods/ui/src/index.ts',
    'mods/ui/src/parts/button.tsx',
  ]);
});

it('resolves Python imports in a src layout', async () => {
  const edges = await edgesOf({
    ...empty(
      'pyproject.toml',
      'src/p/__init__.py',
      'src/p/json.py',
      'src/p/b.py',
      'src/p/c.py',
      'src/p/s/__init__.py',
    ),
    'src/p/a.py':
      'import json\nfrom . import b, name\nif t.TYPE_CHECKING:\n    from .c import C\n"""\nimport p.json\n"""\n',
    'src/p/s/d.py': 'def f():\n    from ..b import (\n        x,\n    )\n',
    'tests/test_a.py': 'import p.a as a\n',
  });
  expect(edges).toEqual([
    'src/p/a.py > src/p/__init__.py',
    'src/p/a.py > src/p/b.py',
    'src/p/a.py > src/p/c.py type',
    'src/p/s/d.py > src/p/b.py lazy',
    'tests/test_a.py > src/p/a.py',
  ]);
});

it('points Go, Java and Rust imports at the files that define what is used', async () => {
  const edges = await edgesOf({
    'go.mod': 'module example.com/m\n',
    'main.go':
      'package main\nimport s "example.com/m/store"\nfunc main() { s.Open() /* s.Close() */ }\n',
    'store/open.go': 'package store\nfunc Open() {}\n',
    'store/close.go': 'package store\nfunc Close() {}\n',
    'j/a/A.java': 'package a;\nimport static b.B.run;\nimport c.*;\nclass A { C c; }\n',
    'j/b/B.java': 'package b;\nclass B {}\n',
    'j/c/C.java': 'package c;\nclass C {}\n',
    'j/c/D.java': 'package c;\nclass D {}\n',
    'r/Cargo.toml': '[package]\nname = "my-lib"\n',
    'r/src/lib.rs': 'mod a;\npub mod b;\n',
    'r/src/a.rs': 'use crate::{b::{c::C, self}};\nmod tests { use super::*; }\n',
    'r/src/b/mod.rs': '',
    'r/src/b/c.rs': 'fn f() { super::super::a::g(); }\n',
    'r/tests/it.rs': 'use my_lib::b::X;\n',
  });
  expect(edges).toEqual([
    'j/a/A.java > j/b/B.java',
    'j/a/A.java > j/c/C.java',
    'main.go > store/open.go',
    'r/src/a.rs > r/src/b/c.rs',
    'r/src/a.rs > r/src/b/mod.rs',
    'r/src/b/c.rs > r/src/a.rs',
    'r/src/lib.rs > r/src/a.rs',
    'r/src/lib.rs > r/src/b/mod.rs',
    'r/tests/it.rs > r/src/b/mod.rs',
  ]);
});

it('prints the same graph with no cache, a warm cache and a damaged one', async () => {
  const repository = createRepository({ 'a.ts': "import './b';", 'b.ts': '', 'c.ts': '' });
  const folder = join(repository.dir, '.git/sounding-cache');
  const expected = { code: 0, stdout: 'a.ts\tb.ts\n', stderr: '' };
  expect(await sounding(repository.dir, ['graph', '--no-cache'])).toEqual(expected);
  expect(() => readdirSync(folder)).toThrow('ENOENT');
  expect(await sounding(repository.dir, ['graph'])).toEqual(expected);

  const file = '.git/sounding-cache/imports-javascript.cache';
  const intact = repository.read(file);
  for (const content of [intact, intact.replace('./b', './c'), intact.slice(0, -9), '']) {
    writeFileSync(join(repository.dir, file), content);
    expect(await sounding(repository.dir, ['graph'])).toEqual(expected);
    expect(repository.read(file)).toBe(intact);
  }
  expect((await sounding(repository.dir, ['graph', '--format', 'mermaid'])).stdout).toBe(
    'flowchart LR\n  n0["a.ts"]\n  n1["b.ts"]\n  n0 --> n1\n',
  );
});
