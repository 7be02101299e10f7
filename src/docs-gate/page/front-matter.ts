import { isMap, isScalar, parseDocument } from 'yaml';

export interface FrontMatter {
  /** The offset after the closing line; 0 when the page has none. */
  end: number;
  /** A list or mapping has the value `undefined`, and an empty field has `null`. */
  fields: Map<string, string | null | undefined>;
  /** It is TOML, JSON or code, whose fields are not read. */
  isForeign?: boolean;
  fault?: { offset: number; reason: string };
}

const opening = /^---[ \t]*\n/;
const otherFormats =
  /^(?:\+\+\+[ \t]*\n(?:[^]*?\n)??\+\+\+|;;;\n[^]*?\n;;;|---(?:js|json|toml|yaml)\n[^]*?\n---|\{\n\s*"[^]*?\n\})/;
const field = /^[\w$-]+[ \t]*:/;
const plainField = /^([A-Za-z_][\w-]*): ([\p{L}\d/][\p{L}\d /.,()?!_-]*)$/u;

export function readFrontMatter(text: string): FrontMatter {
  const none: FrontMatter = { end: 0, fields: new Map() };
  const foreign = otherFormats.exec(text)?.[0];
  if (foreign) return { ...none, end: foreign.length, isForeign: true };
  const start = opening.exec(text)?.[0].length;
  if (start === undefined) return none;

  const rest = text.slice(start);
  const close = /^(---|\.\.\.)[ \t]*(\n|$)/m.exec(rest);
  if (!close) {
    if (!field.test(rest)) return none;
    return { ...none, fault: { offset: 0, reason: 'it has no closing `---`' } };
  }
  const source = rest.slice(0, close.index);
  // A page may open with a rule and have another further down.
  const hasKey = /^(?:["']?[\w$-]+["']?[ \t]*:|\s*\{?["']?[\p{L}\d_$.-]+["']?:\s)/mu.test(source);
  if (!hasKey && /^[ \t]*[^\s#]/m.test(source)) return none;
  const end = start + close.index + close[0].length;
  const fields = plainFields(source);
  return fields ? { end, fields } : { end, ...parseFields(source, start) };
}

/** Most front matter is a few plain lines, for which the YAML parser would dominate a run. */
function plainFields(source: string): FrontMatter['fields'] | undefined {
  const fields: FrontMatter['fields'] = new Map();
  for (const line of source.split('\n').filter(Boolean)) {
    const [, name, value] = plainField.exec(line) ?? [];
    if (!name || !value || value === 'null' || fields.has(name)) return undefined;
    fields.set(name, value.trim());
  }
  return fields;
}

function parseFields(source: string, start: number): Omit<FrontMatter, 'end'> {
  const fields: FrontMatter['fields'] = new Map();
  const { contents, errors } = parseDocument(source, { prettyErrors: false });
  for (const { key, value } of isMap(contents) ? contents.items : []) {
    if (!isScalar(key)) continue;
    const scalar = isScalar(value) ? value : undefined;
    fields.set(String(key.value), scalar?.value === null ? null : scalar?.source);
  }
  const [error] = errors;
  if (!error) return { fields };
  const offset = start + Math.min(error.pos[0], source.length - 1);
  if (error.code === 'DUPLICATE_KEY') {
    const name = /^[^:\n]*/.exec(source.slice(error.pos[0]))?.[0] ?? '';
    return { fields, fault: { offset, reason: `\`${name}\` is set twice` } };
  }
  const reason = error.message.replace(/^\w/, (letter) => letter.toLowerCase());
  return { fields, fault: { offset, reason } };
}
