import { unique } from '../../collections.js';
import type { ChangedSymbol } from '../../facts/code-schema.js';
import { looks, mermaidLabel } from './flowchart.js';
import { mostNodes, statusOf } from './graph.js';

const [mostTypes, mostMembers] = [6, 8];

/** The changed classes and types with their members and supertypes, when one of them is new. */
export function classDiagram(symbols: readonly ChangedSymbol[]): string | undefined {
  const types = symbols
    .filter(({ kind, change }) => (kind === 'class' || kind === 'type') && change !== 'removed')
    .filter(({ members, supertypes }) => members.length + supertypes.length > 0)
    .toSorted((a, b) => Number(b.change === 'added') - Number(a.change === 'added'))
    .slice(0, mostTypes);
  if (types[0]?.change !== 'added') return undefined;

  const own = types.map((type) => type.name);
  const inherited = unique(types.flatMap((type) => type.supertypes));
  const names = [...own, ...inherited.filter((name) => !own.includes(name))].slice(0, mostNodes);
  const lines = names.map((name, index) => `class c${index}["${mermaidLabel(name)}"]`);
  for (const [index, type] of types.entries()) {
    const members = type.members.slice(0, mostMembers).map(memberLabel);
    const more = type.members.length - members.length;
    lines.push(
      ...[...members, ...(more > 0 ? [`… ${more} more`] : [])].map((text) => `c${index} : ${text}`),
      ...type.supertypes
        .filter((name) => names.includes(name))
        .map((name) => `c${names.indexOf(name)} <|-- c${index}`),
      `style c${index} ${looks[statusOf(type.change)]}`,
    );
  }
  return ['classDiagram', ...lines].join('\n  ');
}

/** Mermaid takes a member with a closing bracket for a method, and fails on one it cannot split. */
function memberLabel(member: string): string {
  const label = mermaidLabel(member);
  return /^\w+\([^()]*\)$/.test(label)
    ? label
    : label.replaceAll('(', '#40;').replaceAll(')', '#41;');
}
