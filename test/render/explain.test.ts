import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { builtCli, sounding } from '../support/cli.js';
import { createRepository, scratchFolder } from '../support/repository.js';

const padding = '// One\n// Two\n// Three\n// Four\n// Five\n';
const oldPrice = `${padding}export function price(amount) {\n  return amount;\n}\n${padding}`;
const newPrice = oldPrice
  .replace('(amount)', '(amount, rate)')
  .replace('return amount', 'return amount * rate');

let repository;
let commit;

beforeAll(() => {
  repository = createRepository({
    'src/price.js': oldPrice,
    'src/cart.js': "import { price } from './price.js';\nexport const total = price(3);\n",
  });
  commit = repository.commit(
    { 'src/price.js': newPrice },
    'Convert prices\n\nCustomers abroad pay in their own currency.',
  );
});

async function explain(cwd, args, input = '') {
  const result = await sounding(cwd, ['explain', ...args], { input });
  expect(result.stderr).toBe('');
  return result.stdout;
}

describe('sounding explain', () => {
  it('explains a commit with a snippet headed by its path, and no Mermaid', async () => {
    const output = await explain(repository.dir, [commit]);
    expect(output).toMatch(/^# Convert prices\n\n## Big Picture\n/);
    expect(output).toMatch(/```javascript\n\/\/ src\/price\.js\n\/\/ before\n[^]*\/\/ after\n/);
    expect(output).toMatch(/## Important Concerns\n\n- `price`.*not updated, in `src\/cart\.js`/);
    expect(output).not.toContain('mermaid');
  });

  it.each([
    ['git diff', ['diff', 'HEAD~', 'HEAD']],
    ['a coloured diff', ['diff', '--color', 'HEAD~', 'HEAD']],
    ['a diff without prefixes', ['diff', '--no-prefix', 'HEAD~', 'HEAD']],
  ])('finds the callers behind %s, and writes nothing', async (_name, args) => {
    const objects = repository.git('count-objects');
    const output = await explain(repository.dir, [], `${repository.git(...args)}\n`);
    expect(output).toContain('not updated, in `src/cart.js`');
    expect(output).not.toContain('Not analysed');
    expect(repository.git('count-objects')).toBe(objects);
  });

  it.each([
    ['git show', ['show']],
    ['git format-patch', ['format-patch', '-1', '--stdout']],
  ])('reads %s outside a repository, and says what it could not see', async (_name, args) => {
    const output = await explain(scratchFolder(), ['-'], `${repository.git(...args)}\n`);
    expect(output).toMatch(/^# Convert prices\n/);
    expect(output).toContain('> Customers abroad pay in their own currency.');
    expect(output).toContain('return amount * rate;');
    expect(output).toContain('`src/price.js`: only the lines that the patch shows could be read');
  });

  it('follows a rename, and keeps a path inside the tree', async () => {
    const patch = [
      'diff --git a/old.txt b/new.txt\nrename from old.txt\nrename to new.txt',
      '--- a/old.txt\n+++ b/new.txt\n@@ -1 +1 @@\n-one\n+two',
      'diff --git a/../up.txt b/../up.txt\n--- /dev/null\n+++ b/../up.txt\n@@ -0,0 +1 @@\n+up\n',
    ].join('\n');
    const output = await explain(scratchFolder(), ['-'], patch);
    expect(output).toContain('`new.txt` is moved from `old.txt` (+1 −1)');
    expect(output).toContain('`up.txt` is new');
  });

  it('compares two files outside a repository', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'price.js'), oldPrice);
    writeFileSync(join(folder, 'price.js.new'), newPrice);
    const output = await explain(folder, ['price.js', 'price.js.new']);
    expect(output).toContain('The change edits `price`.');
    expect(await explain(folder, ['price.js', 'price.js'])).toContain('No file differs.');
  });

  it('does not wait for a standard input that nobody closes', async () => {
    const { stdout } = await promisify(execFile)(process.execPath, [builtCli, 'explain'], {
      cwd: repository.dir,
    });
    expect(stdout).toContain('No file differs.');
  });

  it.each([
    [['-'], 'Dear maintainers', 'not a patch'],
    [['-'], '', 'not a patch'],
    [['-'], '--- a/x\n+++ b/x\n@@ -1,5 +1,5 @@\n-one\n', 'cut short or damaged'],
    [['-'], 'diff --cc x\n', 'Name the merge commit'],
    [['-', '--staged'], '', 'do not apply to a patch'],
    [['src/price.js', 'absent.js'], '', 'absent.js does not exist'],
    [['src', 'src'], '', 'is a folder'],
  ])('refuses %j with %j', async (args, input, message) => {
    const { code, stderr } = await sounding(repository.dir, ['explain', ...args], { input });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
