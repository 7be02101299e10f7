import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { sounding } from '../../../support/cli.js';
import { honest, meshCase, workerScript } from '../../../support/mesh.js';
import { describeWith, findProgram } from '../../../support/needs.js';
import { scratchFolder, TestRepository } from '../../../support/repository.js';

const sandboxed = ['--sandbox', 'auto', '--pipeline', 'lean', '--max-attempts', '1'];

it('refuses to run where there is no sandbox, and names both ways on', async () => {
  const mesh = await meshCase([{ id: 'a' }]);
  const PATH = scratchFolder();
  symlinkSync(findProgram('git'), join(PATH, 'git'));
  const args = mesh.argumentsFor(honest, sandboxed);
  const { code, stderr } = await sounding(mesh.repository.dir, args, { env: { PATH } });
  expect(code).toBe(2);
  expect(stderr).toMatch(/apt-get install bubblewrap.*--sandbox none/);
});

it('passes on only allow-listed variables, with or without a sandbox', async () => {
  const show = 'echo "$GITHUB_TOKEN|$OTHER|$SOUNDING_MODEL_URL|$FOR_AGENT|$FOR_PROOF"';
  const mesh = await meshCase([{ id: 'a', validation: [`cat a.txt; ${show}; false`] }]);
  const env = {
    GITHUB_TOKEN: 't',
    OTHER: 'o',
    SOUNDING_MODEL_URL: 'u',
    FOR_AGENT: 'a',
    FOR_PROOF: 'p',
  };
  const flags = ['--agent-env', 'FOR_AGENT', '--proof-env', 'FOR_PROOF', '--max-attempts', '1'];
  const { unit } = await mesh.run(`${show} >a.txt; report accept`, flags, env);
  expect(unit.a.evidence).toBe('||u|a|\n||||p');
});

describeWith('bubblewrap', findProgram('bwrap'), 'the sandbox', () => {
  it('hides credentials and the checkout, even beside the script, and keeps writes in the tree', async () => {
    const canary = randomBytes(8).toString('hex');
    const around = new TestRepository().write({
      'home/.netrc': canary,
      'runner/credentials': canary,
      '.env': canary,
      'beside.txt': 'shown\n',
    }).dir;
    const elsewhere = join(new TestRepository().write({ 'key.pem': canary }).dir, 'key.pem');
    const mesh = await meshCase([{ id: 'a', validation: ['git log -1 && grep -qx shown a.txt'] }]);
    const { repository } = mesh;
    repository.git('config', 'http.extraheader', canary);
    repository.write({ '.env': canary });
    const secrets = [
      `${around}/home/.netrc`,
      `${around}/.env`,
      `${around}/runner/credentials`,
      elsewhere,
    ];
    const checkout = [`${repository.dir}/.git/config`, `${repository.dir}/.env`];
    const targets = [around, repository.dir, `${repository.dir}/.git/objects`, mesh.folder].map(
      (folder) => `${folder}/written`,
    );
    const body = `cat ${[...secrets, ...checkout].join(' ')} ${around}/beside.txt >a.txt
      grep -a ${canary} /proc/[0-9]*/environ >>a.txt
      touch ${targets.join(' ')}; report accept`;
    const env = {
      HOME: join(around, 'home'),
      RUNNER_TEMP: join(around, 'runner'),
      GITHUB_TOKEN: canary,
    };

    const result = await mesh.run(
      '',
      [...sandboxed, '--agent-command', workerScript(body, around)],
      env,
    );

    expect(result.unit.a.evidence).toBeUndefined();
    expect(repository.git('show', 'sounding/a:a.txt')).toBe('shown');
    expect(targets.filter(existsSync)).toEqual([]);
  });

  it('gives the network to workers and set-up, and to proofs only on request', async () => {
    const server = createServer((_request, response) => response.end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const call = `node -e 'require("http").get("http://127.0.0.1:${server.address().port}", () => process.exit())'`;
    const statuses = [];
    for (const flags of [['--setup', call], ['--proof-network']]) {
      const mesh = await meshCase([{ id: 'a', validation: [call] }]);
      const { unit } = await mesh.run(`${call} && { ${honest}; }`, [...sandboxed, ...flags]);
      statuses.push(unit.a.evidence?.match(/ECONNREFUSED/)?.[0] ?? unit.a.status);
    }
    server.close();
    expect(statuses).toEqual(['ECONNREFUSED', 'accepted']);
  });

  it.each([
    ['directly in the temp folder', () => process.env.TMPDIR, (folder) => `sh ${folder}/worker.sh`],
    ['untracked in the checkout', (repository) => repository, () => 'FAST=1 sh ./worker.sh'],
    [
      'behind a link with a space',
      (_repository, folder) => folder,
      (folder) => `sh "${folder}/a link/worker.sh"`,
    ],
  ])('runs a script that is %s', async (_where, place, command) => {
    const mesh = await meshCase([{ id: 'a' }]);
    const folder = place(mesh.repository.dir, scratchFolder());
    workerScript(honest, folder);
    if (command(folder).includes('a link')) symlinkSync(folder, join(folder, 'a link'));
    const { unit } = await mesh.run('', [...sandboxed, '--agent-command', command(folder)]);
    expect(unit.a).toMatchObject({ status: 'accepted' });
  });
});
