import { codeFactsOn, sentence } from '../../support/code-facts.js';

async function usesOn(before, after) {
  const { contracts } = await codeFactsOn(before, after);
  return Object.fromEntries(
    contracts
      .filter(({ uses }) => uses)
      .map(({ name, uses }) => [
        name,
        uses.map(
          ({ path, line, updated, broken }) =>
            `${path}:${line}${updated ? ' updated' : ''}${broken ? ' broken' : ''}`,
        ),
      ]),
  );
}

it('follows aliases, namespaces, barrels and require, and no mere name', async () => {
  const uses = await usesOn(
    {
      'lib/token.ts':
        'export function verify(t: string) {}\nexport const check = () => verify("a");\n',
      'lib/index.ts':
        "export * from './token';\nexport { verify as vouch } from './token';\nexport * from './index';\n",
      'alias.ts': "import { verify as v } from './lib/token';\nv(\n  'a',\n);\n",
      'barrel.ts': "import { vouch } from './lib';\nvouch('a');\n",
      'common.js': "const { verify } = require('./lib');\nverify('a');\n",
      'space.ts': "import * as lib from './lib';\nlib.verify('a');\n",
      'other.ts':
        "import { verify, check } from './lib';\n// verify()\nfunction f(verify) { verify('verify'); x.verify(); }\n",
    },
    {
      'lib/token.ts':
        'export function verify(t: string, audience: string) {}\nexport const check = () => verify("a");\n',
      'alias.ts': "import { verify as v } from './lib/token';\nv(\n  'a',\n  'b',\n);\n",
    },
  );
  expect(uses.verify).toEqual([
    'alias.ts:2 updated',
    'barrel.ts:2 broken',
    'common.js:2 broken',
    'lib/token.ts:2 broken',
    'space.ts:2 broken',
  ]);
});

it('finds the callers of a default export and of a deleted file', async () => {
  const uses = await usesOn(
    {
      'run.js': 'module.exports = function run(a) { a(); };\n',
      'gone.ts': 'export const gone = 1;\n',
      'a.js': "const go = require('./run');\ngo(1);\n",
      'b.ts': "import { gone } from './gone';\nconsole.log(gone);\n",
    },
    { 'run.js': 'module.exports = function run(a, b) { a(b); };\n', 'gone.ts': null },
  );
  expect(uses).toEqual({ run: ['a.js:2 broken'], gone: ['b.ts:2 broken'] });
});

it('finds the callers of a method by the type of its receiver', async () => {
  const uses = await usesOn(
    {
      'ts/client.ts': 'export class Web { send() {} }\nexport const shared = new Web();\n',
      'ts/use.ts':
        "import { Web, shared } from './client';\nclass A { constructor(private web: Web) {}\n f() { this.web.send(); } }\nshared.send();\nsocket.send();\n",
      'py/__init__.py': 'from .client import Py\n',
      'py/client.py': 'class Py:\n    def send(self): pass\n',
      'use.py':
        'import py\ndef f(other):\n    client = py.Py()\n    client.send()\n    other.send()\n',
      'go.mod': 'module example.test/m\n',
      'g/client.go':
        'package g\ntype Go struct{}\nfunc New() (*Go, error) {}\nfunc (g *Go) Send() {}\n',
      'main.go':
        'package main\nimport "example.test/m/g"\nfunc main() {\n\tc, _ := g.New()\n\tc.Send()\n}\n',
      'j/Jv.java': 'package j;\npublic class Jv { public void send() {} }\n',
      'j/Use.java':
        'package j;\nclass Use { Jv client;\n void f(Socket s) { client.send();\n s.send(); } }\n',
      'Cargo.toml': '[package]\nname = "m"\n',
      'src/lib.rs':
        'mod client;\nuse client::Rs;\nfn f() {\n    let c = Rs::new();\n    assert!(c.send());\n}\n',
      'src/client.rs':
        'pub struct Rs;\nimpl Rs { pub fn new() -> Self {}\n pub fn send(&self) {} }\n',
    },
    {
      'ts/client.ts':
        'export class Web { send(to: string) {} }\nexport const shared = new Web();\n',
      'py/client.py': 'class Py:\n    def send(self, to): pass\n',
      'g/client.go':
        'package g\ntype Go struct{}\nfunc New() (*Go, error) {}\nfunc (g *Go) Send(to string) {}\n',
      'j/Jv.java': 'package j;\npublic class Jv { }\n',
      'src/client.rs':
        'pub struct Rs;\nimpl Rs { pub fn new() -> Self {}\n pub fn send(&self, to: u8) {} }\n',
    },
  );
  expect(uses).toEqual({
    'Web.send': ['ts/use.ts:3 broken', 'ts/use.ts:4 broken'],
    'Py.send': ['use.py:4 broken'],
    'Go.Send': ['main.go:5 broken'],
    'Jv.send': ['j/Use.java:3 broken'],
    'Rs.send': ['src/lib.rs:5'],
  });
});

it("tells a package's surface from its internals", async () => {
  const manifests = {
    'web/package.json': JSON.stringify({
      name: 'web',
      exports: { '.': { import: './dist/esm/index.js' }, './tools/*': './dist/tools/*.js' },
    }),
    'web/src/index.ts': "export { jsShown } from './core';\n",
    'app/package.json': JSON.stringify({ name: 'app', private: true, main: 'index.ts' }),
    'py/pyproject.toml': '[project]\nname = "kit"\n',
    'py/kit/__init__.py': 'from ._core import py_shown\n',
    'rs/Cargo.toml': '[package]\nname = "kit"\n',
    'rs/src/lib.rs': 'pub mod open;\nmod shut;\npub use shut::rs_lifted;\n',
  };
  const { contracts } = await codeFactsOn(manifests, {
    'web/src/core.ts': 'export function jsShown() {}\nexport function jsHidden() {}\n',
    'web/src/tools/a.ts': 'export function jsTool() {}\n',
    'app/index.ts': 'export function jsApp() {}\n',
    'py/kit/_core.py': 'def py_shown(): pass\ndef py_hidden(): pass\n',
    'py/kit/listed.py': '__all__ = ["py_listed"]\ndef py_listed(): pass\ndef py_unlisted(): pass\n',
    'go/a.go': 'package a\nfunc GoShown() {}\n',
    'go/internal/a.go': 'package a\nfunc GoInternal() {}\n',
    'go/cmd/a.go': 'package main\nfunc GoMain() {}\n',
    'j/Shown.java': 'package j;\npublic class Shown {}\n',
    'rs/src/open.rs': 'pub fn rs_shown() {}\npub(crate) fn rs_crate() {}\n',
    'rs/src/shut.rs': 'pub fn rs_lifted() {}\npub fn rs_hidden() {}\n',
  });
  function names(wanted) {
    return contracts
      .filter(({ surface }) => surface === wanted)
      .map(({ name }) => name)
      .join(' ');
  }
  expect(names('public')).toBe(
    'GoShown Shown py_shown py_listed rs_shown rs_lifted jsShown jsTool',
  );
  expect(names('internal')).toBe(
    'jsApp GoMain GoInternal py_hidden py_unlisted rs_crate rs_hidden jsHidden',
  );
});

it('reports a removed re-export, and none for one that only changes its form', async () => {
  const { contracts } = await codeFactsOn(
    {
      'package.json': JSON.stringify({ name: 'kit', main: 'dist/index.js' }),
      'src/index.ts': "export * from './a';\nexport { c } from './c';\n",
      'src/a.ts': 'export function a() {}\nexport function b() {}\n',
      'src/c.ts': 'export function c() {}\n',
    },
    { 'src/index.ts': "export { a } from './a';\nexport * from './c';\n" },
  );
  expect(contracts.map(sentence)).toEqual(['! b is no longer exported from `src/index.ts`']);
  expect(contracts[0]).toMatchObject({
    surface: 'public',
    change: 'removed',
    path: 'src/index.ts',
  });
});

it('reports what a Rust module that is no longer public takes with it', async () => {
  const { contracts } = await codeFactsOn(
    {
      'Cargo.toml': '[package]\nname = "kit"\n',
      'src/lib.rs': 'pub mod a;\nmod b;\npub use b::two;\n',
      'src/a.rs': 'pub fn one() {}\npub fn kept() {}\n',
      'src/b.rs': 'pub fn two() {}\n',
    },
    { 'src/lib.rs': 'mod a;\nmod b;\nuse b::two;\n' },
  );
  expect(contracts.map(({ name, surface, breaking }) => [name, surface, breaking])).toEqual([
    ['one', 'public', true],
    ['kept', 'public', true],
    ['two', 'public', true],
  ]);
});

it('knows a call that a breaking change cannot affect', async () => {
  const calls = 'f(1);\nf(1, 2);\nconst result = f(1);\n';
  const { contracts } = await codeFactsOn(
    { 'a.ts': `export function f(a: 1, b?: 2): string {}\n${calls}` },
    { 'a.ts': `export function f(a: 1): void {}\n${calls}` },
  );
  expect(contracts[0].uses).toEqual([
    { path: 'a.ts', line: 2, updated: false, unaffected: true },
    { path: 'a.ts', line: 3, updated: false, broken: true },
    { path: 'a.ts', line: 4, updated: false },
  ]);
});

it('takes no type parameter for a use, and no call that lacks a removed keyword for a risk', async () => {
  const { contracts } = await codeFactsOn(
    {
      'a.py': 'def f(*, a=1, b=2): pass\nf(a=1)\nf(b=1)\n',
      'a.ts': 'export type State = 1;\n',
      'Cargo.toml': '[package]\nname = "kit"\n',
      'src/lib.rs': 'pub enum E { A }\n',
    },
    {
      'a.py': 'def f(*, a=1): pass\nf(a=1)\nf(b=1)\n',
      'a.ts': 'export interface Box<State> { value: State }\n',
      'src/lib.rs': 'pub enum E { A, B }\n',
    },
  );
  const named = Object.fromEntries(contracts.map((contract) => [contract.name, contract]));
  expect(named.f.uses.map(({ unaffected }) => unaffected)).toEqual([true, undefined]);
  expect(named.State.uses).toEqual([]);
  expect(named.E).toMatchObject({ breaking: true, surface: 'public' });
});
