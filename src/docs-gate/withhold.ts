import { isDeepStrictEqual } from 'node:util';
import { parseDocument } from 'yaml';
import { isRecord } from '../text/json.js';
import { applyEdits, compatible, editBytes, type Edit } from './edits.js';
import type { Fault } from './inspect.js';
import { anatomyOf, type Part, type PartKind } from './page/anatomy.js';
import { Page } from './page/page.js';
import { mask } from './page/spans.js';

const harms: Record<PartKind, string> = {
  code: 'it would change code',
  comment: 'it would change a comment',
  math: 'it would change a formula',
  'front matter': 'it would disturb the front matter',
  template: 'it would change what a template or shortcode is given',
  tag: 'it would change a tag',
  destination: 'it would change where a link leads',
  anchor: "it would change a heading's anchor",
  layout: 'it would change how the text around it is shown',
};

/** Bounds the work on a page where very many fixes fail. */
const mostTrials = 200;

/**
 * Every fix passes through here. One that would damage its page loses its edits, and says why.
 * Most pages take all their fixes, so they are tried together, and halved when that fails.
 */
export function withholdHarmful(page: Page, bytes: Buffer, faults: Fault[]): void {
  const anatomy = anatomyOf(page);
  let accepted: Edit[] = [];
  let trials = 0;

  function harmOf(edits: Edit[]): string | undefined {
    if (++trials > mostTrials) return 'too many fixes of this page are unsafe to try each';
    const damage = damageOf(page, anatomy, edits);
    if (damage) return harms[damage];
    return editBytes(bytes, page.text, edits) ? undefined : "the file's encoding cannot hold it";
  }

  function attempt(some: Fault[]): void {
    const edits = [...accepted, ...some.flatMap((fault) => fault.edits ?? [])];
    const harm = harmOf(edits);
    if (!harm) {
      accepted = edits;
    } else if (some.length === 1 || trials > mostTrials) {
      for (const fault of some) Object.assign(fault, { edits: undefined, withheld: harm });
    } else {
      attempt(some.slice(0, some.length >> 1));
      attempt(some.slice(some.length >> 1));
    }
  }

  attempt(faults);
}

/** The parts whose content an edit may change. They still have to start and end where they did. */
const rewritable: Record<NonNullable<Edit['alters']>, PartKind[]> = {
  destination: ['destination', 'tag'],
  'fence-end': ['code'],
  'front-matter': [],
  marker: [],
};

/**
 * Parses the page again as `edits` leave it, and names the first kind of part that differs in a way
 * that they do not declare. `before` is the page's anatomy.
 */
export function damageOf(page: Page, before: Part[], edits: readonly Edit[]): PartKind | undefined {
  const made = compatible(edits);
  const fixed = new Page(page.path, applyEdits(page.text, made), page.dialect);
  const addsFields = made.some(({ alters }) => alters === 'front-matter');
  if (addsFields && !keepsFields(page, before, fixed)) return 'front matter';
  const closesFence = made.some(({ alters }) => alters === 'fence-end');
  if (closesFence && !fixed.fences.at(-1)?.closed) return 'code';

  let shift = 0;
  const moved = made.map((edit) => {
    const start = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { ...edit, start, end: start + edit.text.length };
  });
  const was = describe(page.text, before, made);
  const is = describe(fixed.text, anatomyOf(fixed), moved);
  for (const [description, kind] of [...was, ...is]) {
    if (!was.has(description) || !is.has(description)) return kind;
  }
  return undefined;
}

/** A place is counted in the visible characters that no edit touches, which both versions share. */
function describe(text: string, parts: Part[], edits: Edit[]): Map<string, PartKind> {
  const shared = mask(text, edits);
  const places = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    places[at + 1] = (places[at] ?? 0) + Number(shared.charCodeAt(at) > 32);
  }

  const declared = edits.filter(({ alters }) => alters);
  const described = new Map<string, PartKind>();
  for (const { kind, start, end, content } of parts) {
    const [from, to] = [places[start], places[end]];
    const allowed = declared.flatMap((edit) =>
      edit.alters && edit.start <= end && start <= edit.end ? [edit.alters] : [],
    );
    if (from === to && allowed.includes('marker')) continue;
    if (kind === 'front matter' && allowed.includes('front-matter')) continue;
    const isRewritable = allowed.some((alters) => rewritable[alters].includes(kind));
    described.set([kind, from, to, isRewritable ? '' : content].join('\0'), kind);
  }
  return described;
}

/** New fields go into the block that is there, and leave its values as they are. */
function keepsFields(page: Page, before: Part[], fixed: Page): boolean {
  const hasBlock = before.some(({ kind }) => kind === 'front matter');
  if (hasBlock && page.frontMatter.end === 0) return false;
  const [was, is] = [fieldsOf(page), fieldsOf(fixed)];
  if (!was || !is || fixed.frontMatter.end === 0) return false;
  return Object.entries(was).every(([name, value]) => isDeepStrictEqual(value, is[name]));
}

function fieldsOf({ text, frontMatter }: Page): Record<string, unknown> | undefined {
  const source = text.slice(0, frontMatter.end).trimEnd().slice(3, -3);
  const document = parseDocument(source, { logLevel: 'silent' });
  try {
    const fields: unknown = document.toJS() ?? {};
    return document.errors.length === 0 && isRecord(fields) ? fields : undefined;
  } catch {
    // An alias with no anchor.
    return undefined;
  }
}
