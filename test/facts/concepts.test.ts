import { reportOn } from '../support/change.js';

async function conceptsOf(before, after) {
  const { concepts, files } = await reportOn(before, after);
  expect(concepts.flatMap((concept) => concept.files).sort()).toEqual(
    files.map(({ path }) => path).sort(),
  );
  return concepts;
}

function outline(concepts) {
  return concepts.map(({ name, files, dependsOn }) => [name, files, dependsOn]);
}

function user(name, used, from) {
  return `import { ${used} } from './${from}.js';\nexport function ${name}(a) {\n  return ${used}(a) + 1;\n}\n`;
}

it('keeps unrelated edits apart, each with its tests and docs', async () => {
  const before = {
    'src/price.ts': 'export function totalPrice(a) {\n  return a;\n}\n',
    'src/mail.ts': 'export function sendMail(to) {\n  return to;\n}\n',
  };
  const concepts = await conceptsOf(before, {
    'src/tax.ts': 'export function addTax(a) {\n  return a * 1.2;\n}\n',
    'src/price.ts': user('totalPrice', 'addTax', 'tax'),
    'src/mail.ts': 'export function sendMail(to) {\n  return to.trim();\n}\n',
    'test/price.test.ts': "it('adds tax', () => {});\n",
    'docs/guide.md': '`sendMail` trims addresses.\n',
  });
  expect(outline(concepts)).toEqual([
    [
      'Add `addTax` and use it in `totalPrice`',
      ['src/price.ts', 'src/tax.ts', 'test/price.test.ts'],
      [],
    ],
    ['Make `sendMail` call `trim`', ['docs/guide.md', 'src/mail.ts'], []],
  ]);
  expect(concepts[0].tests).toEqual(['test/price.test.ts']);
  expect(concepts[1].snippet).toMatchObject({
    path: 'src/mail.ts',
    after: expect.stringContaining('trim'),
  });
});

it('puts an idea that others share first', async () => {
  const concepts = await conceptsOf(
    { 'README.md': '' },
    {
      'src/a.ts': user('upload', 'retry', 'retry'),
      'src/b.ts': user('download', 'retry', 'retry'),
      'src/retry.ts': 'export function retry(a) {\n  return a;\n}\n',
    },
  );
  expect(concepts.map(({ name, shared, dependsOn }) => [name, shared, dependsOn])).toEqual([
    ['Add `retry`', true, []],
    ['Add `upload`', false, [0]],
    ['Add `download`', false, [0]],
  ]);
});

it('reads from behaviour to data to configuration, and knows what the code needs', async () => {
  const concepts = await conceptsOf(
    { 'package.json': '{}' },
    {
      'package.json': '{"dependencies": {"express": "5"}}',
      'package-lock.json': '{}',
      'migrations/1.sql': 'CREATE TABLE teams (id int);',
      'app.js': "const app = express();\napp.get('/teams', () => db.teams);\n",
    },
  );
  expect(outline(concepts)).toEqual([
    ['Add `GET /teams`', ['app.js'], [1, 2]],
    ['Add `teams` in the database', ['migrations/1.sql'], []],
    ['Depend on `express`', ['package-lock.json', 'package.json'], []],
  ]);
});

function many(amount, content) {
  return Object.fromEntries(
    Array.from({ length: amount }, (_, n) => [`lib/p${n % 7}/f${n}.js`, content(n)]),
  );
}

it('takes one edit made in many files for one idea', async () => {
  const concepts = await conceptsOf(
    many(9, (n) => `log(${n});\n`),
    many(9, (n) => `trace(${n});\n`),
  );
  expect(concepts.map(({ name }) => name)).toEqual([
    'Replace `log` with `trace` in 9 files in `lib/`',
  ]);
});

it('gives a handful of concepts for many unrelated files', async () => {
  const concepts = await conceptsOf(
    { a: '' },
    many(30, (n) => `export function run${n}() {}\n`),
  );
  expect(concepts).toHaveLength(5);
});

it('never lets concepts depend on each other in a circle', async () => {
  const names = ['one', 'two', 'three'];
  function file(name) {
    const others = names.filter((other) => other !== name);
    const imports = others.map((other) => `import { ${other} } from './${other}.js';\n`);
    return [
      `${name}.js`,
      `${imports.join('')}export function ${name}() { ${others.join('(); ')}(); }\n`,
    ];
  }
  const concepts = await conceptsOf({ a: '' }, Object.fromEntries(names.map(file)));
  expect(concepts.map(({ dependsOn }) => dependsOn)).toEqual([[]]);
});
