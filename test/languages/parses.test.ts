import { readCodeFacts } from '../../src/facts/code-facts.js';
import { readSurfaceFacts } from '../../src/facts/surface-facts.js';
import { Snapshot } from '../../src/git/snapshot.js';
import { Parses, parseSource } from '../../src/languages/parses.js';
import { openSources } from '../../src/languages/sources.js';
import { openSubject } from '../../src/report/assemble.js';
import { withTestChange } from '../support/change.js';

/** Notes each text that is parsed. The tree is cloned, as it would be on its way from a worker. */
function watchedParses(mostBytes?: number) {
  const texts: string[] = [];
  const parses = new Parses({
    mostBytes,
    async parse(path, text) {
      texts.push(text);
      return structuredClone(await parseSource(path, text));
    },
  });
  return { parses, texts };
}

function sourcesOf(files: Record<string, string>) {
  const entries = Object.entries(files).map(
    ([path, text]) => [path, { id: text, mode: '100644', type: 'file', size: 1 }] as const,
  );
  return openSources(new Snapshot('tree', new Map(entries), async (id) => Buffer.from(id)));
}

describe('a change with symbols, routes, flags and variables', () => {
  it.each([
    {
      paths: ['app.js', 'prefix.js', 'main.js'],
      before: `import { PREFIX } from './prefix.js';
        const app = express();
        export function start() { return PREFIX; }`,
      after: `import { PREFIX } from './prefix.js';
        const app = express();
        app.get(PREFIX + '/users', (req, res) => res.end());
        program.option('--port <n>');
        export function start(port) { return PREFIX + port + process.env.HOST_NAME; }`,
      constants: `export const PREFIX = '/api';`,
      user: `import { start } from './app.js';\nstart();`,
    },
    {
      paths: ['app.py', 'prefix.py', 'main.py'],
      before: 'from prefix import PREFIX\ndef start():\n  return PREFIX\n',
      after: [
        'from prefix import PREFIX',
        'app = Flask(__name__)',
        'parser.add_argument("--port")',
        '@app.get(PREFIX + "/users")',
        'def users(): pass',
        'def start(port):',
        '  return PREFIX + port + os.getenv("HOST_NAME")',
      ].join('\n'),
      constants: 'PREFIX = "/api"\n',
      user: 'from app import start\nstart()\n',
    },
  ])('parses each blob of $paths once', async ({ paths, before, after, constants, user }) => {
    const [app, prefix, main] = paths;
    const { parses, texts } = watchedParses();
    const [code, surfaces] = await withTestChange(
      { [app]: before, [prefix]: constants, [main]: user },
      { [app]: after },
      async (opened) => {
        const subject = { ...(await openSubject(opened, { cache: false })), parses };
        return Promise.all([readCodeFacts(subject), readSurfaceFacts(subject)]);
      },
    );
    expect(surfaces.contracts.map(({ name }) => name)).toEqual([
      'GET /api/users',
      'HOST_NAME',
      '--port',
    ]);
    expect(code.contracts.find(({ name }) => name === 'start').uses).toMatchObject([
      { path: main, broken: true },
    ]);
    expect(texts.toSorted()).toEqual([before, after, constants, user].sort());
  });
});

describe('Parses', () => {
  it.each([
    ['a.ts', 'b/c.ts', 1],
    ['a.ts', 'a.tsx', 2],
    ['a.ts', 'a.d.ts', 2],
    ['a.py', 'a.pyi', 1],
    ['a.py', 'a.js', 2],
  ])('parses one blob at %s and %s in %i dialects', async (first, second, dialects) => {
    const sources = sourcesOf({ [first]: 'size = 1', [second]: 'size = 1' });
    const { parses, texts } = watchedParses();
    await parses.file(sources, first);
    await parses.file(sources, second);
    expect(texts).toHaveLength(dialects);
  });

  it('past its budget, keeps an outline and parses again for another view', async () => {
    const sources = sourcesOf({ 'a.py': 'a = 1', 'b.py': 'b = 2' });
    const { parses, texts } = watchedParses(1);
    const outline = await parses.outline(sources, 'a.py');
    await parses.outline(sources, 'b.py');
    await parses.program(sources, 'b.py');
    expect(await parses.outline(sources, 'a.py')).toBe(outline);
    expect(texts).toEqual(['a = 1', 'b = 2']);
    await parses.program(sources, 'a.py');
    expect(texts).toEqual(['a = 1', 'b = 2', 'a = 1']);
  });

  it('gives the outline of a broken file with its fault, and no program', async () => {
    const sources = sourcesOf({ 'a.go': 'package a\nfunc A() {}\nfunc B( {\n' });
    const parses = new Parses();
    const { outline, fault } = await parses.file(sources, 'a.go');
    expect([outline.declarations.has('A'), fault]).toEqual([true, 'syntax error at line 3']);
    await expect(parses.program(sources, 'a.go')).rejects.toThrow(SyntaxError);
  });
});
