import { reportOn } from '../support/change.js';
import { reviewDocs } from '../../src/docs-gate/review-docs.js';
import { withTestChange } from '../support/change.js';
import { marked, places } from './check.js';

function contract(kind, name, change = 'removed', more = {}) {
  const breaking = change === 'removed';
  return {
    kind,
    name,
    change,
    breaking,
    path: 'src/a.ts',
    surface: 'public',
    detail: 'is removed',
    ...more,
  };
}

function review(before, contracts, after = {}, pullBody = '') {
  return withTestChange(
    { 'src/a.ts': 'a\n', ...before },
    { 'src/a.ts': 'b\n', ...after },
    (opened) => reviewDocs({ ...opened, contracts, pullBody }),
  );
}

it('finds what pages still name, and leaves look-alikes and history alone', async () => {
  const files = {
    'docs/use.md': `# Use

Set SESSION_TTL. ✗ stale-reference
Not MAX_SESSION_TTL or SESSION_TTL_MS, and \`SESSION_TTL\` was removed in this release.
Call \`parse(text)\`. ✗ stale-reference
We parse the text with \`JSON.parse(text)\` and \`render\` it.
Pass \`--dry\`. ✗ stale-reference
Not \`--dry-run\` or \`git push --dry\`.
Fetch \`GET /users/{id}\`. ✗ stale-reference
Not \`DELETE /users/:id\`, \`/users/:id/posts\` or https://api.github.com/users/1.
The Client has \`client.send()\`. ✗ stale-reference
Not \`socket.send()\`.

\`\`\`js
verifyToken(token); // ✗ stale-reference
\`\`\`

## Upgrading from 1.x

Drop \`SESSION_TTL\`.
`,
    'docs/tutorial.md': '```js\nfunction verifyToken(token) {\n}\n```\n',
    'docs/record.md': '<!-- sounding:generated -->\nSet `SESSION_TTL`.\n',
    'CHANGELOG.md': 'Add `SESSION_TTL`.\n',
    'docs/migration.md': 'Drop `SESSION_TTL`.\n',
    'versioned_docs/version-1/use.md': 'Set `SESSION_TTL`.\n',
    'src/view.ts': 'export function render() {}\n',
  };
  const { findings } = await review(files, [
    contract('env', 'SESSION_TTL'),
    contract('function', 'parse'),
    contract('function', 'render', 'removed', { surface: 'internal' }),
    contract('flag', '--dry'),
    contract('route', 'GET /users/:id'),
    contract('function', 'Client.send'),
    contract('function', 'verifyToken', 'removed', { renamedTo: 'checkToken' }),
  ]);
  expect(places(findings)).toEqual(marked(files));
  expect(findings.find(({ line }) => line === 15)).toMatchObject({
    severity: 'error',
    message: 'The page still names `verifyToken`, which this change renames to `checkToken`.',
  });
});

it('sorts contracts into updated, needing an update and undocumented', async () => {
  const api =
    '## `openStore`\n\nOpens.\n\n## `<DataTable>`\n\nTakes `dense`.\n\n## `closeStore`\n\nCloses.\n';
  const { alignment, findings } = await review(
    { 'api.md': api, 'env.md': 'Set `OLD_NAME`.\n' },
    [
      contract('function', 'openStore', 'changed', {
        breaking: true,
        detail: 'now requires `path`',
      }),
      contract('function', 'DataTable', 'changed', { breaking: true, removedMembers: ['dense'] }),
      contract('function', 'closeStore', 'changed', { addedMembers: ['wait'] }),
      contract('function', 'openStore.name', 'changed', { detail: 'accepts more types' }),
      contract('env', 'OLD_NAME'),
      contract('env', 'MAX_RETRY_COUNT', 'added'),
      contract('function', 'innerStep', 'added', { surface: 'internal' }),
    ],
    { 'api.md': api.replace('Closes.', 'Closes and waits.'), 'env.md': 'Nothing to set.\n' },
  );
  expect(alignment.map(({ name, status, pages }) => [name, status, ...pages])).toEqual([
    ['openStore', 'needs-update', 'api.md'],
    ['DataTable', 'needs-update', 'api.md'],
    ['closeStore', 'updated', 'api.md'],
    ['OLD_NAME', 'updated', 'env.md'],
    ['MAX_RETRY_COUNT', 'undocumented'],
  ]);
  expect(places(findings)).toEqual(['api.md:1 needs-update', 'api.md:7 stale-reference']);
});

it.each([
  ['docs-ack: SESSION_TTL - the proxy still reads it', 'the proxy still reads it'],
  ['Text.\r\n- Docs-Ack: `use.md:1`: next release\r\n', 'next release'],
  ['docs-ack: SESSION_TTL', undefined],
  ['docs-ack: OTHER_NAME - a reason', undefined],
  ['<!--\ndocs-ack: SESSION_TTL - an example in the template\n-->', undefined],
])('reads the acknowledgement %j', async (body, reason) => {
  const before = { 'use.md': 'Set `SESSION_TTL`.\n' };
  const { findings } = await review(before, [contract('env', 'SESSION_TTL')], {}, body);
  expect(findings.map(({ severity, acknowledged }) => [severity, acknowledged])).toEqual([
    [reason ? 'info' : 'error', reason],
  ]);
});

it('asks for a page when a default changes, not when a parameter is named after one', async () => {
  const page = { 'docs/a.md': 'Call `fireKiln` and `coolKiln`.\n' };
  const code =
    'export function fireKiln(heat = 1) {}\nexport function coolKiln(defaults: object) {}\n';
  const edited = code.replace('= 1', '= 2').replace('defaults:', 'defaults?:');
  const { docs } = await reportOn({ ...page, 'a.ts': code }, { 'a.ts': edited });
  expect(docs.alignment.map(({ name }) => name)).toEqual(['fireKiln']);
});
