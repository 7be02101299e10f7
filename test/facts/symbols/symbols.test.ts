import { codeFactsOn, sentence } from '../../support/code-facts.js';

it('takes layout, comments, quotes and order for no change', async () => {
  const facts = await codeFactsOn(
    {
      'a.tsx': `export function f(a: 'x'|'y', b = {'k': 1}) { if (a) throw new Error('no'); return <p>Hi there</p> }\nexport interface U { a: 1, b: 2 }\nexport const g = x => x\n`,
      'a.py': `def f(a, b='x'):\n    return a, b\n\ndef g():\n    raise ValueError('no')\n`,
      'a.go': 'package a\nfunc F(a int) []int { return []int{1, 2} }\nfunc G() {}\n',
      'A.java':
        'public class A { static public int f(int a) { if (a > 1) return 1; return 2; } int g() { return 3; } }\n',
      'a.rs':
        'pub fn f(a: u8) -> u8 { match a { 1 => g(a), _ => 0 } }\npub struct S { pub a: u8 }\n',
    },
    {
      'a.tsx': `export const g = (x) => x;\n/** Doc. */\nexport interface U {\n  b: 2;\n  a: 1;\n}\nexport function f(\n  a: "x" | "y", // why\n  b = { k: 1 },\n) {\n  if (a) {\n    throw new Error("no");\n  }\n  return (\n    <p>\n      Hi\n      there\n    </p>\n  );\n}\n`,
      'a.py': `def g():\n    """Doc."""\n    raise ValueError(\n        "no"\n    )\n\ndef f(\n    a,\n    b="x",\n):\n    # why\n    return (a, b)\n`,
      'a.go':
        'package a\n\nfunc G() {\n}\n\n// F counts.\nfunc F(\n\ta int,\n) []int {\n\treturn []int{\n\t\t1,\n\t\t2,\n\t}\n}\n',
      'A.java':
        'public class A {\n  int g() {\n    return 3;\n  }\n  /** Doc. */\n  public static int f(int a) {\n    if (a > 1) {\n      return 1;\n    }\n    return 2;\n  }\n}\n',
      'a.rs':
        '/// Doc.\npub struct S {\n    pub a: u8,\n}\npub fn f(a: u8) -> u8 {\n    match a {\n        1 => {\n            g(a)\n        }\n        _ => 0,\n    }\n}\n',
    },
  );
  expect(facts).toEqual({
    symbols: [],
    contracts: [],
    calls: [],
    signals: [],
    tests: [],
    skipped: [],
  });
});

it('describes a changed symbol, its calls and what its new lines do', async () => {
  const facts = await codeFactsOn(
    {
      'store.ts': 'export class Store { load() {} save() {} }\nexport function audit() {}\n',
      'pay.ts': `import { Store, audit } from './store';\nexport function pay(store: Store, cents: number) {\n  store.load();\n  audit();\n}\n`,
    },
    {
      'pay.ts': `import { Store } from './store';\n/** Charges the card. Twice if unlucky. */\nexport function pay(store: Store, cents: number) {\n  store.load();\n  if (cents < 0) throw new RangeError('negative amount');\n  logger.warn('paying'); // TODO: retry\n  metrics.increment('payments.total');\n  store.save();\n}\n`,
    },
  );
  expect(facts.contracts).toEqual([]);
  expect(facts.symbols).toMatchObject([
    {
      name: 'pay',
      change: 'changed',
      exported: true,
      line: 3,
      added: 4,
      deleted: 1,
      doc: 'Charges the card.',
      after: 'pay(store: Store, cents: number)',
      removedCalls: ['audit'],
      snippet: { before: 'audit();' },
    },
  ]);
  expect(facts.calls.map(({ to, status }) => `${to.name} ${status}`)).toEqual([
    'Store.load kept',
    'Store.save added',
    'audit removed',
  ]);
  expect(facts.signals).toMatchObject([
    {
      kind: 'error',
      name: 'RangeError',
      text: 'negative amount',
      condition: 'cents < 0',
      symbol: 'pay',
    },
    { kind: 'log', name: 'warn', text: 'paying' },
    { kind: 'todo', name: 'TODO', text: 'retry' },
    { kind: 'metric', name: 'payments.total' },
  ]);
});

it('reads errors and logs in every language', async () => {
  const { signals } = await codeFactsOn(
    { 'README.md': '' },
    {
      'a.py': 'def f(a):\n    if not a:\n        raise ValueError("empty")\n    log.info("ok")\n',
      'a.go':
        'package a\nfunc F(a int) error {\n\tif a < 0 {\n\t\treturn fmt.Errorf("bad %d", a)\n\t}\n\tlog.Printf("ok")\n}\n',
      'A.java':
        'class A { void f(int a) {\n if (a < 0) throw new Oops("bad");\n LOGGER.debug("ok"); } }\n',
      'a.rs':
        'fn f(a: i8) {\n if a < 0 { return Err(Kind::Bad("bad")); }\n log::warn!("ok {}", a); }\n',
    },
  );
  expect(signals.map(({ name, text, condition }) => [name, text, condition])).toEqual([
    ['Oops', 'bad', 'a < 0'],
    ['debug', 'ok', undefined],
    ['fmt.Errorf', 'bad %d', 'a < 0'],
    ['log', 'ok', undefined],
    ['ValueError', 'empty', 'not a'],
    ['info', 'ok', undefined],
    ['Kind::Bad', 'bad', 'a < 0'],
    ['warn', 'ok {}', undefined],
  ]);
});

it('reports a move only when a caller is left behind', async () => {
  const [kept, lost, passed] = ['kept', 'lost', 'passed'].map(
    (name) => `export function ${name}() {}\n`,
  );
  const facts = await codeFactsOn(
    {
      'old.ts': kept + lost + passed,
      'a.ts': "import { kept } from './old';\nkept();\n",
      'b.ts': "import { lost, passed } from './old';\nlost();\npassed();\n",
      'named.ts': 'export function whole(a: string) {\n  return a;\n}\n',
      'p/a.go': 'package p\nfunc F() {}\nfunc G() {}\n',
    },
    {
      'old.ts': "export { passed } from './home/new';\n// The rest has left.\n",
      'home/new.ts': kept + lost + passed,
      'a.ts': "import { kept } from './home/new';\nkept();\n",
      'named.ts': null,
      'renamed.ts': 'export function whole(a: string) {\n  return a;\n}\n',
      'p/a.go': 'package p\nfunc G() {}\n',
      'p/b.go': 'package p\nfunc F() {}\n',
    },
  );
  expect(facts.contracts.map(sentence)).toEqual(['! lost is moved to `home/new.ts`']);
  expect(facts.contracts[0].uses).toEqual([
    { path: 'b.ts', line: 2, updated: false, broken: true },
  ]);
  expect(facts.symbols.map(({ name, movedFrom }) => `${name} ${movedFrom}`)).toEqual([
    'kept old.ts',
    'lost old.ts',
    'passed old.ts',
    'F p/a.go',
  ]);
});

it('names what it could not read, and claims no removal there', async () => {
  const facts = await codeFactsOn(
    { 'a.ts': 'export function f() {}\n', 'a.py': 'def f(): pass\n' },
    {
      'a.ts': 'export function f( {\n',
      'a.py': 'def f(: pass\n',
      'a.rb': 'x',
      'b.rb': 'y',
      'a.sh': 'ls',
      'a.css': 'a{}',
    },
  );
  expect(facts.contracts).toEqual([]);
  expect(facts.skipped).toEqual([
    { reason: 'Symbols and contracts are not read in Ruby (2 changed files)' },
    { path: 'a.py', reason: expect.stringContaining('syntax error at line 1') },
    { path: 'a.ts', reason: expect.stringContaining('does not parse') },
  ]);
});

it('reads files as Windows saves them, and names beyond ASCII', async () => {
  function saved(parameters) {
    const python = `\uFEFF# 🙂 größe\r\ndef größe(${parameters}):\r\n    pass\r\n`;
    return {
      'a.py': python,
      'b.py': Buffer.from(python, 'utf16le'),
      'c.js': `\uFEFF// 🙂\r\nexport function größe(${parameters}) {\r\n  use(${parameters});\r\n}\r\n`,
    };
  }
  const { contracts, symbols } = await codeFactsOn(saved('a'), saved('a, b'));
  expect(contracts.map((contract) => [sentence(contract), contract.line])).toEqual(
    Array(3).fill(['! größe now requires `b`', 2]),
  );
  expect(symbols.map(({ after }) => after)).toEqual(Array(3).fill('größe(a, b)'));
});

it('takes a symbol that a generated file now supplies as moved', async () => {
  const { contracts } = await codeFactsOn(
    {
      'index.ts': "export * from './models';\n",
      'models.ts': 'export type User = { id: string };\n',
      'use.ts': "import type { User } from './index';\nlet user: User;\n",
    },
    {
      'index.ts': "export * from './types.gen';\n",
      'models.ts': null,
      'types.gen.ts':
        '// Written by the client generator.\nexport type User = {\n  id: string;\n};\n',
    },
  );
  expect(contracts).toEqual([]);
});
