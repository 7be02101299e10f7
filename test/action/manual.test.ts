import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { inputsSchema } from '../../action/inputs.js';
import { commentCommands, usageOf } from '../../src/jobs/commands/table.js';
import { reviewWorkflows } from '../../src/jobs/init/workflows.js';
import { actionManifest } from '../support/action.js';
import { projectRoot } from '../support/cli.js';

function read(path) {
  return readFileSync(join(projectRoot, path), 'utf8');
}

/** The rows of the table whose first heading is `heading`. */
function table(path, heading) {
  const block = read(path)
    .split('\n\n')
    .find((part) => part.startsWith(`| ${heading} `));
  const rows = block.split('\n').slice(2);
  return rows.map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('\\|', '|')),
  );
}

it('reads every input that action.yml declares', () => {
  expect(Object.keys(inputsSchema.shape).sort()).toEqual(Object.keys(actionManifest.inputs).sort());
});

it('documents the inputs and outputs as action.yml has them', () => {
  const { inputs, outputs } = actionManifest;
  expect(table('docs/action.md', 'Input')).toEqual(
    Object.entries(inputs).map(([name, input]) => [
      `\`${name}\``,
      input.default ? `\`${input.default}\`` : '',
      input.description,
    ]),
  );
  expect(table('docs/action.md', 'Output')).toEqual(
    Object.entries(outputs).map(([name, { description }]) => [`\`${name}\``, description]),
  );
});

it('documents every comment command', () => {
  const places = { pull: 'Pull requests', issue: 'Issues', both: 'Anywhere' };
  const rows = commentCommands.map((command) => [
    `\`${usageOf(command)}\``,
    places[command.on],
    command.writes ? 'Yes' : 'No',
    command.summary,
  ]);
  expect(table('docs/commands.md', 'Command').sort()).toEqual(rows.sort());
});

it('runs on its own pull requests the workflows that it writes for others', () => {
  const [review, publish] = reviewWorkflows({ action: './' });
  expect([read(review.path), read(publish.path)]).toEqual([review.content, publish.content]);
  expect(parse(publish.content).on.workflow_run.workflows).toEqual([parse(review.content).name]);
});
