import { unique } from '../collections.js';
import type { ResourceFact, TraitFact, Traits } from '../facts/infrastructure/infrastructure.js';
import type { GrantFact } from '../facts/permissions/workflow-permissions.js';
import { list } from '../text/phrases.js';
import { clause, code, codes, listed } from './code.js';

const plurals = new Map([
  ['address', 'addresses'],
  ['capability', 'capabilities'],
]);

/** "the ports `80` and `443`", or for an attribute "`size = 3`". */
function named({ label, isAttribute, values }: Traits): string {
  if (isAttribute) return codes(values.map((value) => `${label} = ${value}`));
  const noun = values.length > 1 ? (plurals.get(label) ?? `${label}s`) : label;
  return `the ${noun} ${codes(unique(values))}`;
}

function describeTraits(fact: TraitFact): string {
  if (fact.kind !== 'replaced')
    return `${fact.kind === 'gained' ? 'gains' : 'drops'} ${named(fact)}`;
  const { label, isAttribute, values, before } = fact;
  const [from, to] = [codes(unique(before)), codes(unique(values))];
  const subject = isAttribute ? `\`${label}\`` : `its ${label}${values.length > 1 ? 's' : ''}`;
  // Values that were masked or cut would not show the difference.
  const isReadable = from !== to && !`${from}${to}`.includes('…');
  return isReadable ? `changes ${subject} from ${from} to ${to}` : `changes ${subject}`;
}

function describeGrant(fact: GrantFact): string {
  const jobs = `the ${fact.jobs.length > 1 ? 'jobs' : 'job'} ${codes(fact.jobs)} of ${code(fact.file)}`;
  return {
    granted: `is now granted to ${jobs}`,
    revoked: `is no longer granted to ${jobs}`,
    regraded: `replaces ${code(fact.before ?? '')} for ${jobs}`,
    unlimited: `no longer limits ${jobs}, so the repository's default applies`,
    'forks-admitted': `lets pull requests from forks start, with secrets, ${jobs}`,
    'secrets-inherited': `hands every secret to ${jobs}`,
  }[fact.kind];
}

export function describeResource(fact: ResourceFact | GrantFact): string {
  switch (fact.kind) {
    case 'added': {
      const features = list(fact.features.map(named), 3);
      return `is a new ${fact.noun}${features && ` with ${features}`}`;
    }
    case 'removed': {
      const loss = fact.isFile ? 'is deleted' : `is no longer a ${fact.noun}`;
      return fact.stateful ? `${loss}; applying that deletes its data` : loss;
    }
    case 'changed':
      return listed(fact.traits.map(describeTraits)) + clause('in', fact.overlay);
    default:
      return describeGrant(fact);
  }
}
