import { mkdirSync, symlinkSync, chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { editableInstalls, fingerprint, virtualEnvironment } from '../../../support/installs.js';
import { meshCase } from '../../../support/mesh.js';
import { describeWith, findProgram } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/repository.js';

function suite(sandbox) {
  const flags = ['--sandbox', sandbox, '--pipeline', 'lean', '--max-attempts', '1'];

  it.each([
    ['inside', 'a .pth file'],
    ['outside', 'a finder'],
  ])("proves the unit's code with a venv %s the checkout and %s", async (place, style) => {
    const proof = 'python -I -c "import shop, dep, installed; assert shop.V == 2"';
    const files = { '.gitignore': '.venv\n__pycache__\n', 'src/shop/__init__.py': 'V = 1\n' };
    const mesh = await meshCase([{ id: 'a', scope: ['src'], validation: [proof] }], files);
    const folder = join(place === 'inside' ? mesh.repository.dir : scratchFolder(), '.venv');
    const { env, install } = virtualEnvironment(folder);
    install({ ...editableInstalls[style](join(mesh.repository.dir, 'src')), 'dep.py': '' });
    const before = fingerprint(folder);

    const meddle = `echo pass >"$(python -c 'import dep; print(dep.__file__)')"`;
    const worker = `echo 'V = 2' >src/shop/__init__.py; ${meddle}; ${proof} && report accept`;
    const { unit } = await mesh.run(worker, [...flags, '--setup', 'installer'], env);

    expect(unit.a).toMatchObject({ status: 'accepted' });
    expect(fingerprint(folder)).toEqual(before);
  });

  it("runs the unit's version of a workspace program on PATH", async () => {
    const mesh = await meshCase([{ id: 'a', scope: ['tool'], validation: ['tool'] }]);
    const { repository } = mesh;
    repository.write({ '.gitignore': 'node_modules\n', 'tool/cli': '#!/bin/sh\necho old\n' });
    chmodSync(join(repository.dir, 'tool/cli'), 0o755);
    repository.commit();
    const programs = join(repository.dir, 'node_modules/.bin');
    mkdirSync(programs, { recursive: true });
    symlinkSync('../tool', join(programs, '../tool'));
    symlinkSync('../tool/cli', join(programs, 'tool'));

    const PATH = [programs, process.env.PATH].join(delimiter);
    const { unit } = await mesh.run('echo false >>tool/cli; report accept', flags, { PATH });

    expect(unit.a).toMatchObject({ failure_code: 'safety_regression_risk', evidence: 'old' });
  });
}

const python = findProgram('python3');
describeWith('python3', python, 'without the sandbox', () => suite('none'));
describeWith('bubblewrap', python && findProgram('bwrap'), 'in the sandbox', () => suite('auto'));
