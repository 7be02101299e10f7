import { init, parse, type Import } from 'es-module-lexer';
import type { FileImports, RawImport } from '../import-graph.js';

export { createResolver } from './resolver.js';

export async function readImports(text: string, path: string): Promise<FileImports> {
  await init();
  const isComponent = /\.(vue|svelte)$/.test(path);
  const script = isComponent ? scriptsOf(text) : text;
  const lexed = lex(script);
  if (lexed) return { imports: lexed };
  const { parseImports } = await import('./parsed-imports.js');
  return { imports: parseImports(isComponent ? `${path}.ts` : path, script) };
}

function scriptsOf(component: string): string {
  const blocks = component.matchAll(/<script\b(?:"[^"]*"|[^>"])*>([^]*?)<\/script>/g);
  return [...blocks].map((block) => block[1]).join('\n');
}

/** Forms that the lexer passes over, outside comment lines. */
const beyondLexer = /\brequire\s*\(\s*['"`]|\bdeclare\s+module\b/g;
const staticSource = /\b(?:from|import)\s*(?:\/\*.*?\*\/\s*)?['"]/g;
const dynamicImport = /\bimport\s*\(/g;

/** Ten times faster than the parser, and used wherever it is sure to see the same imports. */
function lex(text: string): RawImport[] | undefined {
  if (matchesInCode(text, beyondLexer).length > 0) return undefined;
  const dynamicImports = matchesInCode(text, dynamicImport).length;
  let found: readonly Import[];
  try {
    [found] = parse(dynamicImports > 0 ? text : throughLastImport(text));
  } catch {
    return undefined;
  }
  // A quote in JSX text, or a type declaration, can hide an `import()` from the lexer.
  if (dynamicImports !== found.filter(({ type }) => type === 'dynamic').length) return undefined;

  return found.flatMap((entry): RawImport[] => {
    if (entry.type === 'import-meta' || entry.specifier === undefined) return [];
    // A slice would keep the whole file's text alive.
    const specifier = Buffer.from(entry.specifier).toString();
    if (entry.type === 'dynamic')
      return entry.glob ? [] : [{ specifier, timing: entry.probablyTypeOnly ? 'type' : 'lazy' }];
    const onlyTypes = entry.typeOnly || namesOnlyTypes(text.slice(entry.importStart, entry.start));
    return [{ specifier, timing: onlyTypes ? 'type' : 'load' }];
  });
}

/** The lexer stumbles on JSX, which mostly comes after the last static import and need not be read. */
function throughLastImport(text: string): string {
  const last = matchesInCode(text, staticSource).at(-1);
  if (!last) return '';
  const end = text.indexOf('\n', last.index + last[0].length);
  return end < 0 ? text : text.slice(0, end);
}

function matchesInCode(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (const match of text.matchAll(pattern)) {
    const near = text.slice(Math.max(0, match.index - 300), match.index);
    const lead = near.slice(near.lastIndexOf('\n') + 1);
    if (!/^\s*(\/\/|\*)/.test(lead) || lead.includes('*/')) matches.push(match);
  }
  return matches;
}

function namesOnlyTypes(clause: string): boolean {
  const names = /^(?:import|export)\s*\{([^}]*\btype\b[^}]*)\}/.exec(clause)?.[1]?.split(',');
  return names?.every((name) => /^\s*(type\s+\S|$)/.test(name)) ?? false;
}
