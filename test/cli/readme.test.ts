import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/cli.js';

function read(path) {
  return readFileSync(join(projectRoot, path), 'utf8');
}

it('the README quotes the comment that the sample change really gets', () => {
  const quoted = read('README.md')
    .match(/^>.*/gm)
    .map((line) => line.replace(/^> ?/, ''));
  expect(quoted.join('\n')).toBe(read('examples/documents/comment.md').split('```')[0].trim());
});
