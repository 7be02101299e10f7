import { describeDependency } from '../../src/wording/dependencies.js';

const versions = { before: '1.2', after: '2.0' };

it.each([
  [{ kind: 'added', role: 'production' }, 'is a new dependency'],
  [
    { kind: 'added', role: 'development', owner: 'web', version: '^2' },
    'is a new development dependency of `web` (`^2`)',
  ],
  [{ kind: 'added', role: 'action', version: 'v4' }, 'is a new workflow action (`v4`)'],
  [{ kind: 'removed', role: 'runtime', version: '20' }, 'is no longer a runtime requirement'],
  [{ kind: 'removed', role: 'peer', owner: 'ui' }, 'is no longer a peer dependency of `ui`'],
  [
    { kind: 'role-changed', before: 'development', after: 'production' },
    'is now a dependency, not a development dependency',
  ],
  [{ kind: 'minimum-raised', ...versions, bump: 'major' }, 'must now be `2.0` (was `1.2`)'],
  [
    { kind: 'version-changed', ...versions, bump: 'major' },
    'moves from `1.2` to `2.0`, a new major version',
  ],
  [
    { kind: 'version-changed', before: '1.2', after: '1.3', bump: 'minor' },
    'moves from `1.2` to `1.3`',
  ],
  [{ kind: 'version-changed', before: 'main', after: 'next' }, 'moves from `main` to `next`'],
  [
    { kind: 'version-changed', before: '2', after: '1', bump: 'downgrade' },
    'goes back from `2` to `1`',
  ],
])('%j %s', (fact, sentence) => {
  expect(describeDependency(fact)).toBe(sentence);
});
