import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { honest, meshCase } from '../../../support/mesh.js';
import { listedProcesses, untilEnded } from '../../../support/waiting.js';

const files = { 'src/a.txt': 'a\n', 'other/b.txt': 'b\n', '.gitignore': '*.log\n' };
const token = `ghp_${randomBytes(18).toString('hex')}`;
const key = randomBytes(9).toString('hex');
const edit = 'echo fixed >src/a.txt';

function writes(json) {
  return `${edit}; echo '${json}' >"$SOUNDING_RESULT_FILE"`;
}

const cases = [
  ['lies', 'echo wrong >src/a.txt; report accept', 'safety_regression_risk', 'exited with code 1'],
  [
    'needs-ignored-file',
    'echo wrong >src/a.txt; echo fixed >src/a.log; report accept',
    'safety_regression_risk',
    'The proof',
  ],
  ['changes-nothing', 'report accept', 'delivery_blocked', 'The diff is empty'],
  ['says-no-diff', 'report no_diff', 'delivery_blocked', 'changed nothing'],
  [
    'strays',
    `${edit}; echo x >other/new.txt; report accept`,
    'scope_overlap_conflict',
    'other/new.txt',
  ],
  ['strays-by-prefix', `${edit}; echo x >srcx; report accept`, 'scope_overlap_conflict', 'srcx'],
  [
    'deletes-outside',
    `${edit}; rm other/b.txt; report accept`,
    'scope_overlap_conflict',
    'other/b.txt',
  ],
  [
    'renames-in',
    `${edit}; git mv other/b.txt src/; report accept`,
    'scope_overlap_conflict',
    'other/b.txt',
  ],
  [
    'hides-a-stray',
    `${edit}; git update-index --assume-unchanged other/b.txt; echo x >other/b.txt; report accept`,
    'scope_overlap_conflict',
    'other/b.txt',
  ],
  [
    'links-out',
    `${edit}; ln -s /etc/hostname src/l; report accept`,
    'scope_overlap_conflict',
    'a link to /etc/hostname',
  ],
  [
    'links-across',
    `${edit}; ln -s ../other/b.txt src/l; report accept`,
    'scope_overlap_conflict',
    'a link to ../other/b.txt',
  ],
  [
    'links-through-a-link',
    `${edit}; mkdir -p src/d; ln -sfn .. src/d/up; ln -sfn d/up/../other src/l; report accept`,
    'scope_overlap_conflict',
    'src/l (a link',
  ],
  [
    'edits-protected',
    `${edit}; echo x >src/OWNERS; report accept`,
    'scope_overlap_conflict',
    'src/OWNERS (protected)',
  ],
  [
    'nests-a-repository',
    `${edit}; git init -q src/n; git -C src/n -c user.name=n -c user.email=n@n commit -q --allow-empty -m n; report accept`,
    'scope_overlap_conflict',
    'nested repository',
  ],
  [
    'adds-a-token',
    `${edit}; echo ${token} >src/t.txt; report accept`,
    'safety_regression_risk',
    'src/t.txt:1',
  ],
  [
    'adds-a-token-in-binary',
    `${edit}; printf '\\0\\1 ${token}' >src/t.bin; report accept`,
    'safety_regression_risk',
    'src/t.bin',
  ],
  [
    'adds-its-key',
    `${edit}; echo "$SOUNDING_MODEL_KEY" >src/k; report accept`,
    'safety_regression_risk',
    "the agent's own key",
  ],
  [
    'crashes',
    `${edit}; echo "boom $SOUNDING_MODEL_KEY"; exit 3`,
    'invalid_output_schema',
    'exited with code 3',
  ],
  [
    'crashes-after-reporting',
    `${edit}; report accept; kill -9 $$`,
    'invalid_output_schema',
    /SIGKILL|137/,
  ],
  [
    'stays-silent',
    `${edit}; echo '{"decision":"accept"}'`,
    'invalid_output_schema',
    'without reporting',
  ],
  ['writes-prose', writes('all done'), 'invalid_output_schema', 'not one JSON object'],
  [
    'leaves-a-pipe',
    `${edit}; mkfifo "$SOUNDING_RESULT_FILE"`,
    'invalid_output_schema',
    'not a regular file',
  ],
  [
    'omits-a-field',
    writes('{"id":"omits-a-field","decision":"accept"}'),
    'invalid_output_schema',
    'proof_status',
  ],
  [
    'names-another-unit',
    writes('{"id":"x","decision":"accept","proof_status":"pass"}'),
    'invalid_output_schema',
    'its id',
  ],
  [
    'accepts-with-a-code',
    `${edit}; report accept ',"failure_code":"proof_missing"'`,
    'invalid_output_schema',
    'failure_code',
  ],
  ['is-not-installed', 'no-such-agent; exit', 'tooling_unavailable', 'could not be started'],
  [
    'is-vetoed',
    `${edit}; [ $role = coder ] && report accept || report reject`,
    'safety_regression_risk',
    'The fixer rejected',
  ],
  [
    'is-blocked',
    `${edit}; [ $role = fixer ] && report accept || report reject ',"notes":"Which file?"'`,
    'requires_clarification',
    'Which file?',
  ],
];

describe('a worker that misbehaves', () => {
  let mesh, result, items;

  beforeAll(async () => {
    const unit = { scope: ['src'], validation: ['cat src/* | grep -qa fixed'] };
    mesh = await meshCase(
      cases.map(([id]) => ({ id, ...unit })),
      files,
    );
    const body = `case $id in\n${cases.map(([id, script]) => `${id}) ${script};;`).join('\n')}\nesac`;
    const flags = ['--max-attempts', '1', '--protect', 'OWNERS'];
    result = await mesh.run(body, flags, { SOUNDING_MODEL_KEY: key });
    items = await mesh.items();
  });

  it.each(cases)('%s: is refused, with the reason', (id, _script, code, reason) => {
    expect(result.unit[id]).toMatchObject({ status: 'failed', failure_code: code });
    expect(result.unit[id].reason).toMatch(reason);
    expect(items[id]).toMatchObject({ status: 'blocked', runtime: { last_event: code } });
    expect(readFileSync(items[id].proof.evidence_ref, 'utf8')).toMatch(reason);
  });

  it('delivers nothing, not even an object', () => {
    expect(result.code).toBe(1);
    expect(mesh.branches()).toEqual([]);
    expect(mesh.repository.git('fsck', '--unreachable')).toBe('');
  });

  it('has its secrets repeated nowhere', async () => {
    const written = result.stdout + result.stderr + (await mesh.plan.text());
    expect(result.unit.crashes.evidence).toBe('boom [redacted]');
    expect(written).not.toContain(token);
    expect(written).not.toContain(key);
  });
});

it('ends a hanging worker with all that it started, and replaces it once', async () => {
  const mesh = await meshCase([{ id: 'a' }]);
  const pids = join(mesh.folder, 'pids');
  const result = await mesh.run(`echo x >a.txt; sleep 300 & echo $! >>${pids}; wait`, [
    ...['--max-runtime-seconds', '1', '--max-attempts', '2'],
  ]);
  expect(result.unit.a).toMatchObject({ failure_code: 'timeout_retry_exhausted', attempts: 2 });
  expect(result.ledger).toMatchObject({ spawned: 2, timed_out: 2, replaced: 1 });
  expect(mesh.branches()).toEqual([]);
  expect(listedProcesses(pids)).toHaveLength(2);
  await untilEnded(listedProcesses(pids));
});

it('starts no worker for a unit that has no proof', async () => {
  const mesh = await meshCase([{ id: 'a', validation: [] }]);
  const result = await mesh.run(honest);
  expect(result.unit.a.failure_code).toBe('proof_missing');
  expect(result.ledger.spawned).toBeUndefined();
});

it('runs nothing that a worker put in git hooks, settings or attributes', async () => {
  const mesh = await meshCase([{ id: 'a', scope: [] }]);
  const { repository } = mesh;
  repository.git(
    'update-index',
    '--add',
    '--cacheinfo',
    `160000,${repository.git('rev-parse', 'HEAD')},sub`,
  );
  repository.git('commit', '--quiet', '--message', 'Add a submodule');
  const marker = join(mesh.folder, 'ran');
  repository.git('config', 'filter.own.clean', `touch ${marker}; cat`);
  const result = await mesh.run(
    `[ $role = fixer ] && report accept && exit
    git init -q sub; echo 1 >sub/f; git -C sub add f; git -C sub -c user.name=n -c user.email=n@n commit -qm n
    for folder in . sub; do
      mkdir -p $folder/.git/hooks
      for hook in pre-commit post-index-change post-checkout reference-transaction; do
        printf '#!/bin/sh\\ntouch ${marker}\\n' >$folder/.git/hooks/$hook; chmod +x $folder/.git/hooks/$hook
      done
      git -C $folder config core.fsmonitor 'touch ${marker}'
      git -C $folder config filter.planted.clean 'touch ${marker}; cat'
      printf '* filter=planted\\na.txt filter=own\\n' >$folder/.gitattributes
    done
    echo 2 >sub/f; ${honest}`,
  );
  expect(result.unit.a.files.map(({ path }) => path)).toEqual(['.gitattributes', 'a.txt']);
  expect(existsSync(marker)).toBe(false);
});
