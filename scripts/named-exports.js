import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);

async function commonJsExports(name) {
  try {
    const exported = require(name);
    const namespace = await import(name);
    return namespace.default === exported
      ? Object.keys(namespace).filter((key) => /^\w+$/.test(key) && key !== 'default')
      : [];
  } catch {
    return [];
  }
}

/**
 * In a split bundle, `await import('a-commonjs-package')` has only a default export, while Node
 * also gives it named ones. Without this, code that passes its tests would fail once bundled.
 */
export const namedExports = {
  name: 'named-exports',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async ({ kind, path, importer, resolveDir }) => {
      const isOurs = kind === 'dynamic-import' && !importer.includes('node_modules');
      if (!isOurs || isBuiltin(path) || build.initialOptions.external?.includes(path))
        return undefined;
      const names = await commonJsExports(path);
      return names.length > 0
        ? { path, namespace: 'named-exports', pluginData: { names, resolveDir } }
        : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'named-exports' }, ({ path, pluginData }) => ({
      resolveDir: pluginData.resolveDir,
      contents: [
        `const all = require(${JSON.stringify(path)});`,
        'export default all;',
        ...pluginData.names.map(
          (name, index) => `const v${index} = all.${name}; export { v${index} as ${name} };`,
        ),
      ].join('\n'),
    }));
  },
};
