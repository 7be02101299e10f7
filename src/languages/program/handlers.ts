import { STATUS_CODES } from 'node:http';
import { unique } from '../../collections.js';
import { trimmedUrl } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { textOf } from './follow.js';
import type { Side } from './side.js';
import { itemsOf, literalsOf, optionOf, termsIn, type Term } from './term.js';

/** `auth`, `requireRole('admin')`: a call keeps only the arguments that are short. */
export function guardName(term: Term): string {
  if (term.kind === 'function') return term.name;
  if (term.kind !== 'call') return oneLine(term.source);
  const callee =
    term.owner && term.owner.kind !== 'call' ? `${term.owner.source}.${term.name}` : term.name;
  const values = [...term.items, ...term.named.values()].flatMap((it) =>
    it.kind === 'list' ? it.items : it,
  );
  const shown = [
    ...literalsOf(values).map((value) => `'${value}'`),
    ...values.filter((it) => it.kind === 'member').map((it) => oneLine(it.source)),
  ];
  return shown.length > 0 ? `${callee}(${shown.join(', ')})` : callee;
}

export function handlerName(term: Term | undefined): string | undefined {
  if (term?.kind === 'call') return handlerName(term.items.at(-1)) ?? term.name;
  if (term?.kind === 'member') return oneLine(term.source);
  return (term?.kind !== 'text' && term?.name) || undefined;
}

function squeezed(name: string): string {
  return name.toLowerCase().replace(/[^a-z]/g, '');
}

const statusByName = new Map(
  Object.entries(STATUS_CODES).map(([status, name = '']) => [squeezed(name), status]),
);

/** `404`, `status.HTTP_404_NOT_FOUND`, `HttpStatus.NOT_FOUND`, `http.StatusNotFound`. */
export function statusOf(term: Term | undefined): string | undefined {
  const source = term?.source ?? '';
  const digits = /^(?:[\w.]*HTTP_)?([1-5]\d\d)(?:_\w+)?$/.exec(source)?.[1];
  const name = /^(?:http\.Status|fiber\.Status|[\w.]*Status(?:Codes?)?\.)(\w+)$/i.exec(source)?.[1];
  return digits ?? statusByName.get(squeezed(name ?? ''));
}

function statusSetBy(term: Term): string | undefined {
  if (term.kind === 'return' && term.value?.kind === 'list' && !term.value.source.startsWith('[')) {
    return statusOf(term.value.items[1]);
  }
  if (term.kind !== 'call') return undefined;
  const thrown = /^(\w+)Exception$/.exec(term.name)?.[1];
  const takesStatus =
    /^(\w*status|code|abort\w*|json|text|html|body|string|error|redirect|nocontent|writehead(er)?|\w*(exception|response|responseentity))$/i;
  if (!takesStatus.test(term.name)) return undefined;
  const candidates = [optionOf(term, 'status', 'status_code'), ...term.items];
  return candidates.map(statusOf).find(Boolean) ?? statusByName.get(squeezed(thrown ?? ''));
}

/** The statuses that a handler names itself. */
export function statusesIn(
  handler: Term | undefined,
  ...declared: (string | undefined)[]
): string[] {
  const terms = handler?.kind === 'function' ? handler.items.flatMap((it) => termsIn(it)) : [];
  return unique([...declared, ...terms.map(statusSetBy)].filter((it) => it !== undefined)).sort();
}

async function pathsOf(side: Side, given: Term | undefined): Promise<string[]> {
  const paths = itemsOf(given).map(
    async (it) => (await textOf(side, it)) ?? `{${oneLine(it.source)}}`,
  );
  return paths.length > 0 ? Promise.all(paths) : [''];
}

/** The URLs of an annotated method. It and its class may each give one path, a list or none. */
export async function urlsOf(side: Side, ofClass?: Term, ofMethod?: Term): Promise<string[]> {
  const [prefixes, paths] = [await pathsOf(side, ofClass), await pathsOf(side, ofMethod)];
  return prefixes.flatMap((prefix) => paths.map((path) => trimmedUrl(prefix, path)));
}
