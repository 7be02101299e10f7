import { init, parse, type Import } from 'es-module-lexer';
import type { FileImports, RawImport } from '../../import-language.js';

export { createResolver } from './resolver.js';

export async function createReader(): Promise<
  (path: string, text: string) => Promise<FileImports>
> {
  await init();
  return async (path, text) => {
    const isComponent = /\.(vue|svelte)$/.test(path);
    const script = isComponent ? scriptsOf(text) : text;
    const lexed = lex(script);
    if (lexed) return { imports: lexed };
    const { parseImports } = await import('./parsed-imports.js');
    return { imports: parseImports(isComponent ? `${path}.ts` : path, script) };
  };
}

function scriptsOf(component: string): string {
  const blocks = component.matchAll(/<script\b(?:"[^"]*"|[^>"])*>([^]*?)<\/script>/g);
  return [...blocks].map((block) => block[1]).join('\n');
}

/** Forms that the lexer passes over, outside comment lines. */
const beyondLexer = /\brequire\s*\(\s*['"`]|\bdeclare\s+module\b/g;
const dynamicImport = /\bimport\s*\(/g;

/** Ten times faster than the parser, and used wherever it is sure to see the same imports. */
function lex(text: string): RawImport[] | undefined {
  if (countInCode(text, beyondLexer) > 0) return undefined;
  let found: readonly Import[];
  try {
    [found] = parse(text);
  } catch {
    return undefined;
  }
  // A quote in JSX text, or a type declaration, can hide an `import()` from the lexer.
  if (countInCode(text, dynamicImport) !== found.filter(({ type }) => type === 'dynamic').length)
    return undefined;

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

function countInCode(text: string, pattern: RegExp): number {
  let total = 0;
  for (const match of text.matchAll(pattern)) {
    const lead = text.slice(text.lastIndexOf('\n', match.index) + 1, match.index);
    if (!/^\s*(\/\/|\*)/.test(lead) || lead.includes('*/')) total += 1;
  }
  return total;
}

function namesOnlyTypes(clause: string): boolean {
  const names = /^(?:import|export)\s*\{([^}]*\btype\b[^}]*)\}/.exec(clause)?.[1]?.split(',');
  return names?.every((name) => /^\s*(type\s+\S|$)/.test(name)) ?? false;
}
