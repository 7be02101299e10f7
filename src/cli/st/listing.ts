import { groupBy } from '../../collections.js';
import { escapeLine } from '../../render/escape.js';
import { isHeld } from '../../agents/plan/claims.js';
import type { ItemView } from '../../agents/plan/views.js';

const groups = [
  { state: 'in_progress', title: 'In Progress', box: '[~]' },
  { state: 'ready', title: 'Ready', box: '[ ]' },
  { state: 'waiting_on_deps', title: 'Waiting on Dependencies', box: '[ ]' },
  { state: 'blocked', title: 'Blocked', box: '[!]' },
  { state: 'deferred', title: 'Deferred', box: '[-]' },
  { state: 'canceled', title: 'Canceled', box: '[ ]' },
  { state: 'completed', title: 'Completed', box: '[x]' },
];

export function markdownListing(items: readonly ItemView[]): string {
  const grouped = groupBy(items, (item) =>
    item.status === 'pending' ? item.dep_state : (item.status as string),
  );
  return groups
    .flatMap(({ state, title, box }) => {
      const lines = grouped.get(state)?.map((item) => `- ${box} ${escapeLine(describe(item))}`);
      return lines ? [`### ${title}\n\n${lines.join('\n')}`] : [];
    })
    .join('\n\n');
}

function describe(item: ItemView): string {
  const title = `${item.id} ${item.step}`;
  if (item.status === 'canceled') return `~~${title}~~`;
  const details = [
    item.priority !== 'medium' && `${item.priority} priority`,
    item.waiting_on.length > 0 && `waiting on ${item.waiting_on.join(', ')}`,
    isHeld(item) && `claimed by ${item.claim.owner ?? 'somebody'}`,
    item.status === 'blocked' && item.runtime?.last_event,
    !item.in_plan && item.dep_state !== 'n/a' && 'backlog',
  ].filter(Boolean);
  return details.length > 0 ? `${title} (${details.join('; ')})` : title;
}

export function tableListing(items: readonly ItemView[]): string {
  const header = ['ID', 'STATUS', 'PRIORITY', 'IN_PLAN', 'DEP_STATE', 'WAITING_ON', 'STEP'];
  const rows = items.map((item) => [
    escapeLine(item.id),
    item.status,
    item.priority,
    item.in_plan ? 'yes' : 'no',
    item.dep_state,
    escapeLine(item.waiting_on.join(',')) || '-',
    escapeLine(item.step),
  ]);
  const widths = header.map((title, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), title.length),
  );
  return [header, ...rows]
    .map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)))
    .map((cells) => cells.join('  ').trimEnd())
    .join('\n');
}
