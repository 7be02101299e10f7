import { suggestionsOf } from '../../src/jobs/review/annotations.js';
import { analyze } from '../../src/jobs/analyze/analyze.js';
import { decodeText } from '../../src/text/decode.js';
import { reportOn, withTestChange } from '../support/change.js';

/** A file for each reader. `«old|new»` is what the change edits. */
const files = {
  '.github/CODEOWNERS': '# Owners\n* @acme/core\n/db/ @acme/data\n',
  '.github/sounding.yml': '# Settings\nfiles:\n  test: checks\n',
  '.gitattributes': '# Made\nmade/** linguist-generated\n',
  '.gitignore': '# Built\nbuilt\n',
  '.github/workflows/ci.yml':
    'on: push\npermissions:\n  contents: «read|write»\njobs:\n  a:\n    runs-on: linux\n',
  '.env.example': '# Variables\nPORT=1\n«OLD|NEW»_HOST=a\n',
  'checks/a.ts': '// Check\n«a|b»();\n',
  'made/a.ts': '// Made\n«a|b»();\n',
  'db/migrations/002_size.sql': '-- Sizes\n«|ALTER TABLE plots DROP COLUMN size;»\n',
  'db/schema.prisma': '// Models\nmodel Pot {\n  id Int @id\n«  glaze String|»\n}\n',
  'package.json': '{\n  "dependencies": {\n    "clay": "«1|2».0.0"\n  }\n}\n',
  'tsconfig.json': '// Paths\n{\n  "compilerOptions": { "paths": { "~/*": ["./src/*"] } }\n}\n',
  'requirements.txt': '# Pins\nflask==«2|3».0\n',
  'pyproject.toml': '# Project\n[project]\ndependencies = ["kiln>=«1|2»"]\n',
  'go.mod': '// Module\nmodule a.test/m\nrequire a.test/x v1.«0|1».0\n',
  'Cargo.toml': '# Crate\n[dependencies]\nserde = "«1|2»"\n',
  'pom.xml':
    '<project>\n<dependencies><dependency>\n<groupId>g</groupId><artifactId>a</artifactId><version>«1|2»</version>\n</dependency></dependencies>\n</project>\n',
  'build.gradle': "// Build\ndependencies {\n  implementation 'g:b:«1|2».0'\n}\n",
  Dockerfile: '# Image\nFROM node:«20|22»\nEXPOSE «80|81»\n',
  'compose.yaml': '# Services\nservices:\n  db:\n    image: postgres:«16|17»\n',
  'main.tf': '# Cloud\nresource "aws_s3_bucket" "«a|b»" {\n  bucket = "«a|b»"\n}\n',
  'openapi.yaml': 'openapi: 3.0.0\npaths:\n  /«pots|jars»:\n    get: {}\n',
  'src/fire.ts': '// Fire\nexport function fire(«|heat: number») {}\n',
  'src/use.ts': "// Use\nimport { fire } from '~/fire';\nfire();\n",
  'kiln/cool.py': '# Cool\ndef cool(«|hours»):\n    pass\n',
  'dry.go': '// Dry\npackage m\n\nfunc Dry(«|days int») {}\n',
  'src/lib.rs': '// Glaze\npub fn glaze(«|coats: u8») {}\n',
  'src/Pot.java': '// Pot\npublic class Pot {\n  public void fill(«|int litres») {}\n}\n',
  'site/mkdocs.yml': '# Site\nnav:\n  - index.md\n«|  - none.md»\n',
  'site/docs/index.md':
    '---\ntitle: A\n---\n\n# A\n\n## Use\n\n[a](#use) «|[b](#none) [c](../../built/a.md)»\n',
};

async function factsOf(save) {
  const [before, after] = ['$1', '$2'].map((side) =>
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [
        path,
        save(text.replace(/«(.*?)\|(.*?)»/g, side)),
      ]),
    ),
  );
  const report = await reportOn(before, after);
  const { risk, contracts, architecture, owners, docs, skipped } = report;
  return { files: report.files, risk, contracts, architecture, owners, docs, skipped };
}

let plain;
beforeAll(async () => {
  plain = await factsOf((text) => text);
});

it('has something to say of every file in the sample', () => {
  const told = new Set([...plain.contracts, ...plain.docs.findings].map(({ path }) => path));
  const silent = plain.files.filter(({ path }) => !told.has(path));
  expect(silent.map(({ path, kind }) => `${path} ${kind}`)).toEqual([
    'checks/a.ts test',
    'made/a.ts generated',
  ]);
  expect(plain.owners.map(({ owner }) => owner)).toEqual(['@acme/core', '@acme/data']);
  expect(plain.skipped).toEqual([]);
});

it.each([
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['CRLF and a BOM', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['CRLF converted twice', (text) => text.replaceAll('\n', '\r\r\n')],
  ['one CR among LFs', (text) => text.replace(/\n(?!\n)/, '\r')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['a stray NUL', (text) => text.replace('\n', '\n\0')],
  ['a padding of NULs', (text) => text + '\0'.repeat(512)],
])('reads every file the same with %s', async (_name, save) => {
  expect(await factsOf(save)).toEqual(plain);
});

it.each([
  ['a PNG', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')],
  ['zeros', Buffer.alloc(100)],
  ['a tar header', Buffer.from(`notes.txt${'\0'.repeat(91)}0000644\0`)],
])('does not take %s for text', (_name, bytes) => {
  expect(decodeText(bytes)).toBeUndefined();
});

it('names what should be text and is not', async () => {
  const garbled = Buffer.from('\x01\x02\0DROP TABLE plots;\n');
  const { skipped } = await reportOn(
    { CODEOWNERS: garbled, 'was.ts': garbled },
    { 'migrations/1.sql': garbled, 'was.ts': 'run();\n', 'logo.png': garbled },
  );
  expect(skipped.map(({ path, reason }) => `${path ?? ''} ${reason}`)).toEqual([
    expect.stringMatching(/^migrations\/1.sql .*not text/),
    expect.stringMatching(/^was.ts .*not text/),
    expect.stringMatching(/CODEOWNERS.*not text/),
  ]);
});

it('suggests an edit on GitHub only where its lines are those that were checked', async () => {
  const page = '# Café\n\nAs json.\n';
  const suggestions = await withTestChange(
    { '.github/sounding.yml': 'docs: { terms: { JSON: [] } }' },
    {
      'plain.md': page,
      'cr.md': page.replaceAll('\n', '\r'),
      'latin.md': Buffer.from(page, 'latin1'),
    },
    async (opened) => suggestionsOf(await analyze(opened, { cache: false }), opened.change),
  );
  expect(suggestions).toMatchObject([{ path: 'plain.md', line: 3, replacement: 'As JSON.' }]);
});
