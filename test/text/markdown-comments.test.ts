import { acknowledge } from '../../src/docs-gate/acknowledge.js';
import { parseCommand } from '../../src/jobs/commands/parse.js';
import { withoutComments } from '../../src/text/markdown-comments.js';
import { reportOn } from '../support/change.js';

it.each([
  ['a <!-- b --> c', 'a  c'],
  ['<!-- a\n\n`b -->c`', 'c`'],
  ['`<!--` a <!-- b --> c', '`<!--` a  c'],
  ['a\n<!-- never closed\n\nb', 'a\n'],
  ['```\na\n```\n<!-- b -->c', '```\na\n```\nc'],
  ['a ` b\n\n<!-- c -->`', 'a ` b\n\n`'],
])('takes the comments out of %j', (text, visible) => {
  expect(withoutComments(text)).toBe(visible);
});

it.each([
  'A bare `<!--` opener, and `-->`.',
  'A bare ``<!-- ` `` opener.',
  'A bare <!-- opener.',
  'From <!-- here\n\nto --> there.',
  '\\<!-- a -->',
  '```html\n<!-- a -->\n<!--\n```\nb',
  '~~~\r\n<!--\r\n~~~\r\nb',
])('finds none in %j', (text) => {
  expect(withoutComments(text)).toBe(text);
});

it('keeps the rest of a commit message', async () => {
  const body = 'Reject `<!--`, because of #7.\n\n<!-- is a comment to browsers.';
  const { intent } = await reportOn({ 'a.js': 'a\n' }, { 'a.js': 'b\n' }, `Lex\n\n${body}`);
  expect(intent).toMatchObject({ body, references: [7] });
});

it('reads a command and an acknowledgement after one in code', () => {
  expect(parseCommand('Is `<!--` safe?\n/sounding docs')).toEqual(['docs']);
  const finding = { rule: 'broken-link', severity: 'error', path: 'a.md', line: 1, subject: 'b' };
  const said = ['<!-- left open', 'About `<!--`.\n\ndocs-ack: a.md - built later'];
  expect(acknowledge([finding], said)).toMatchObject([{ acknowledged: 'built later' }]);
});
