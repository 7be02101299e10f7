import { parseAssignments } from '../../src/formats/assignments.js';
import { parseData, parseXml } from '../../src/formats/documents.js';
import { kubernetes } from '../../src/formats/kubernetes/index.js';
import { fingerprint, oneLine } from '../../src/readers/written.js';

it.each([
  ['a.json', '{\n  // why\n  "a": {\n    "b": 3,\n  },\n}', '3', 4],
  ['a.yml', 'z: 1\na:\n  b: 3.10\n', '3.10', 3],
  ['a.yml', 'z: &z\n  b: x\na:\n  <<: *z\n', 'x', 4],
  ['a.toml', 'b = 1\n[a]\nb = "x"\n', 'x', 3],
])('finds a value and its line in %s', async (path, source, text, line) => {
  const entry = (await parseData(path, source)).get('a', 'b');
  expect([entry.text, entry.line]).toEqual([text, line]);
});

it('makes a list of repeated XML elements', async () => {
  const { items } = (await parseXml('<r>\n<a>1</a>\n<a>2</a>\n</r>')).get('a');
  expect(items.map(({ text, line }) => [text, line])).toEqual([
    ['1', 2],
    ['2', 3],
  ]);
});

it.each([
  ['a.json', '{"token": hunter2'],
  ['a.yml', 'token: [hunter2'],
  ['a.yml', 'token: &hunter2 [*hunter2]'],
  ['a.toml', 'token = hunter2'],
])('refuses a broken %s without quoting it', async (path, source) => {
  const error = await parseData(path, source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).not.toContain('hunter2');
});

it.each([
  ['export A="x # y"', 'A', 'x # y'],
  ['A=x # y', 'A', 'x'],
  ['[cache]\nsize: 3', 'cache.size', '3'],
])('reads the assignment %j', (text, name, value) => {
  expect(parseAssignments(text)).toMatchObject([{ name, value }]);
});

it('returns a Helm template as a gap', async () => {
  const [reader] = kubernetes.readers.infrastructure;
  const file = { path: 'chart/templates/a.yaml', text: 'apiVersion: {{ .Values.version }}' };
  expect(await reader.read(file)).toEqual([{ unread: 'template' }]);
});

it.each([
  ['f(\n  a,\n  b,\n)', 'f(a, b)'],
  ['{\n  a: 1,\n}', '{ a: 1 }'],
  ['list\n  .map(f)\n  ?.at(0)', 'list.map(f)?.at(0)'],
])('puts %j on one line, with the same fingerprint', (wrapped, joined) => {
  expect(oneLine(wrapped)).toBe(joined);
  expect(fingerprint(wrapped)).toBe(fingerprint(joined));
});
