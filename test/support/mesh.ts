import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newItem } from '../../src/agents/plan/item.js';
import { PlanFile } from '../../src/agents/plan/plan-file.js';
import { sounding } from './cli.js';
import { createRepository, scratchFolder } from './repository.js';

const preamble = `
id=$SOUNDING_UNIT_ID
role=$SOUNDING_ROLE
report() {
  printf '{"id":"%s","decision":"%s","proof_status":"pass"%s}' "$id" "$1" "$2" >"$SOUNDING_RESULT_FILE"
}
`;

/** The command of a worker whose shell `body` can use `$id`, `$role` and `report DECISION`. */
export function workerScript(body, folder = scratchFolder()) {
  const script = join(folder, 'worker.sh');
  writeFileSync(script, `${preamble}${body}\n`);
  return `sh ${script}`;
}

/** Creates `<id>.txt`, which is what an item asks for unless it says otherwise. */
export const honest = 'echo done >"$id.txt"; report accept';

/** A repository, and beside it a plan of `items`. */
export async function meshCase(items, files = { 'README.md': 'Start\n' }) {
  const repository = createRepository(files);
  const folder = scratchFolder();
  const plan = new PlanFile(join(folder, 'plan.jsonl'), { actor: 'test' });
  await plan.update(() =>
    items.map(({ id, ...fields }) => {
      const defaults = {
        step: `Do ${id}`,
        scope: [`${id}.txt`],
        validation: [`test -f ${id}.txt`],
      };
      return newItem({ id, ...defaults, ...fields });
    }),
  );

  function argumentsFor(body, flags = []) {
    const agent = ['--agent-command', workerScript(body), '--sandbox', 'none'];
    return ['mesh', 'run', '--file', plan.path, ...agent, ...flags];
  }

  return {
    repository,
    folder,
    plan,
    argumentsFor,
    async run(body, flags = [], env = {}) {
      const args = argumentsFor(body, ['--format', 'json', ...flags]);
      const { code, stdout, stderr } = await sounding(repository.dir, args, { env });
      if (!stdout) throw new Error(stderr);
      const summary = JSON.parse(stdout);
      const unit = Object.fromEntries(summary.units.map((entry) => [entry.id, entry]));
      return { code, stdout, stderr, ...summary, unit };
    },
    async items() {
      return Object.fromEntries((await plan.read()).items.map((item) => [item.id, item]));
    },
    branches() {
      const names = repository.git('branch', '--list', '--format=%(refname:short)', 'sounding/*');
      return names.split('\n').filter(Boolean);
    },
  };
}
