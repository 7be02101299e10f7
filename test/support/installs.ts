import { execFileSync } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function writeAll(folder, files: Record<string, string>) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** Differs after any write, addition or removal under `folder`. */
export function fingerprint(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    const { size, ctimeMs } = lstatSync(path);
    return entry.isDirectory() ? fingerprint(path) : [`${path} ${size} ${ctimeMs}`];
  });
}

/** What each way of `pip install -e` leaves in site-packages, for a package `shop` in `folder`. */
export const editableInstalls = {
  'a .pth file': (folder) => ({ '__editable__.shop.pth': `${folder}\n` }),
  'an egg-link': (folder) => ({ 'shop.egg-link': `${folder}\n.`, 'easy-install.pth': folder }),
  'a finder': (folder) => ({
    '__editable__.shop.pth': 'import __editable___shop_finder\n',
    '__editable___shop_finder.py': `import sys, importlib.util
MAPPING = {'shop': '${folder}/shop'}
class Finder:
    def find_spec(name, path=None, target=None):
        if name in MAPPING:
            return importlib.util.spec_from_file_location(name, MAPPING[name] + '/__init__.py')
sys.meta_path.append(Finder)
`,
  }),
};

/** A real venv. Its program `installer` writes to site-packages, and has a shebang as pip does. */
export function virtualEnvironment(folder) {
  execFileSync('python3', ['-m', 'venv', '--without-pip', folder]);
  const [version] = readdirSync(join(folder, 'lib'));
  const installer = `#!${folder}/bin/python
import site
open(site.getsitepackages()[0] + '/installed.py', 'w').close()
`;
  writeFileSync(join(folder, 'bin/installer'), installer, { mode: 0o755 });
  return {
    env: { VIRTUAL_ENV: folder, PATH: [join(folder, 'bin'), process.env.PATH].join(delimiter) },
    install: (files) => writeAll(join(folder, 'lib', version, 'site-packages'), files),
  };
}
