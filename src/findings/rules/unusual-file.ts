import { finding, type Facts } from '../rule.js';

/** Changes that GitHub's diff shows as next to nothing. */
export function unusualFile({ files }: Facts) {
  const live = files.filter(({ status, kind }) => status !== 'deleted' && kind !== 'test');
  const forms = [
    ['submodules', live.filter(({ type }) => type === 'submodule')],
    ['links', live.filter(({ type }) => type === 'symlink')],
    ['executables', live.filter(({ mode }) => mode === '100755')],
  ] as const;
  return forms.flatMap(([form, group]) =>
    group.map(({ path }) => finding('unusual-file', 'info', { path, form })),
  );
}
