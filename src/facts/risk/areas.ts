import { unique } from '../../collections.js';
import type { RiskSettings } from '../../config/sections/risk.js';
import { InputError } from '../../errors.js';
import { globMatcher } from '../../text/globs.js';
import { words } from '../../text/phrases.js';

interface Definition {
  words?: string[];
  paths?: string[];
  points?: number;
}

const auth = ['auth', 'authentication', 'authorization', 'security', 'rbac'];
const dotenv = ['.env', '.env.*', '*.env'];

const builtInCategories: Record<string, Definition> = {
  auth: { points: 4, words: auth },
  payment: { points: 4, words: ['payment', 'billing'] },
  infra: { points: 4, words: ['infra', 'terraform'], paths: ['*.tf', '*.tfvars'] },
  migration: {
    points: 3,
    words: ['migration', 'schema'],
    paths: ['**/alembic/versions', '**/db/migrate'],
  },
  container: { points: 3, words: ['k8s', 'kubernetes', 'dockerfile'] },
  integration: { points: 3, words: ['integration', 'oauth', 'oidc'] },
  middleware: { points: 3, words: ['middleware', 'global'] },
  config: { points: 3, words: ['config'], paths: dotenv },
};

const builtInLayers: Record<string, Definition> = {
  routes: { words: ['route', 'router', 'controller', 'handler', 'endpoint', 'api'] },
  middleware: { words: ['middleware', 'interceptor', 'guard'] },
  auth: { words: auth },
  services: { words: ['service', 'usecase', 'domain', 'worker', 'job'] },
  data: {
    words: [
      'repository',
      'model',
      'entity',
      'dao',
      'db',
      'database',
      'crud',
      'migration',
      'alembic',
      'prisma',
    ],
    paths: ['*.sql'],
  },
  ui: { words: ['component', 'page', 'view', 'ui', 'frontend'] },
  config: { words: ['config', 'setting'], paths: dotenv },
  infra: {
    words: ['infra', 'terraform', 'k8s', 'kubernetes', 'helm', 'docker', 'dockerfile', 'deploy'],
    paths: ['*.tf', '*.tfvars'],
  },
};

export interface Match {
  /** The word or pattern. */
  matched: string;
  /** The index of the path segment that holds it. */
  segment: number;
  inFolder: boolean;
}

/** A risk category or a layer. */
export interface Area {
  name: string;
  points: number;
  /** The deepest match in the folders, else the match in the file name. */
  match: (path: string) => Match | undefined;
}

export function areasFor(settings: RiskSettings, section: 'categories' | 'layers'): Area[] {
  const builtIn = section === 'categories' ? builtInCategories : builtInLayers;
  const configured: Record<string, Definition | false> = settings[section];
  // The repository's own areas come first, so that they win a tie.
  return unique([...Object.keys(configured), ...Object.keys(builtIn)]).flatMap((name) => {
    const own = configured[name];
    if (own === false) return [];
    const definition = { ...builtIn[name], ...own };
    if (!definition.words && !definition.paths) {
      const known = Object.keys(builtIn).join(', ');
      throw new InputError(
        `The setting risk.${section}.${name} matches nothing. Give it \`words\` or \`paths\`, or use a built-in name: ${known}.`,
      );
    }
    return [{ name, points: definition.points ?? 3, match: matcherFor(definition) }];
  });
}

/** Padded with spaces, in the singular, so that `includes` compares whole words. */
function normalised(text: string): string {
  const singular = words(text.replaceAll('OAuth', 'Oauth')).map((word) =>
    word
      .replace(/(?<=\D{3})\d+$/, '')
      .replace(/ies$/, 'y')
      .replace(/(?<!s)s$/, ''),
  );
  return ` ${singular.join(' ')} `;
}

let last = { path: '', segments: [''] };

/** Every area is asked about one path in turn, so the last answer is the only one worth keeping. */
function segmentsOf(path: string): string[] {
  if (last.path !== path) last = { path, segments: path.split('/').map(normalised) };
  return last.segments;
}

function matcherFor(definition: Definition): Area['match'] {
  const wanted = (definition.words ?? []).map((word) => ({ word, form: normalised(word) }));
  const patterns = (definition.paths ?? []).map((pattern) => ({
    pattern,
    matches: globMatcher([pattern]),
  }));
  const isCovered = globMatcher(definition.paths ?? []);
  return (path) => {
    const segments = segmentsOf(path);
    const name = segments.length - 1;
    const found: Match[] = [];
    for (const [segment, text] of segments.entries()) {
      const hit = wanted.find(({ form }) => text.includes(form));
      if (hit) found.push({ matched: hit.word, segment, inFolder: segment < name });
    }
    const glob = isCovered(path) && patterns.find(({ matches }) => matches(path))?.pattern;
    if (glob) found.push({ matched: glob, segment: name, inFolder: glob.includes('/') });
    return found.findLast(({ inFolder }) => inFolder) ?? found[0];
  };
}
