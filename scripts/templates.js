import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import Handlebars from 'handlebars';

const root = join(import.meta.dirname, '..');

/** Compiles the built-in templates, so that only a repository with overrides loads the compiler. */
export async function buildTemplates(dist) {
  const folder = join(root, 'templates');
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!path.endsWith('.hbs')) continue;
    const source = readFileSync(join(folder, path), 'utf8');
    const specification = Handlebars.precompile(source, { preventIndent: true });
    const target = join(dist, 'templates', `${path}.cjs`);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(
      target,
      `exports.source = ${JSON.stringify(source)};\nexports.specification = ${specification};\n`,
    );
  }
  await build({
    absWorkingDir: root,
    entryPoints: ['handlebars/dist/cjs/handlebars.js'],
    outfile: join(dist, 'templates/compiler.cjs'),
    bundle: true,
    platform: 'node',
    logLevel: 'warning',
  });
}
