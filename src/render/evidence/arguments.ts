import type { ChangedSymbol, TestCase } from '../../facts/code-schema.js';
import { extensionOf } from '../../text/paths.js';

/** The values that a test hands to a changed function, by parameter. Where unsure, nothing. */
export function invocationIn(test: TestCase, symbols: readonly ChangedSymbol[]) {
  const code = [...test.inputs, ...test.expectations.map(({ actual }) => actual)].join('\n');
  for (const name of test.exercises) {
    const [symbol, overload] = symbols.filter((candidate) => candidate.name === name);
    if (!symbol?.after || overload || !['function', 'method'].includes(symbol.kind)) continue;
    const shortName = name.slice(name.lastIndexOf('.') + 1);
    const declared = listAfter(symbol.after, shortName, '([{<');
    const given = listAfter(code, shortName, '([{');
    const values = declared && given && bind(declared, given, extensionOf(symbol.path));
    if (values?.length) return { name, values };
  }
  return undefined;
}

function bind(declared: string[], given: string[], extension: string) {
  const parameters = declared
    .filter((parameter) => !/^(&('\w+ )?)?(mut )?(self|cls|this)\b/.test(parameter))
    .map((parameter) => parameterName(parameter, extension));
  // Java has overloads, and the change may hold only one of them.
  if (extension === '.java' && given.length !== parameters.length) return undefined;
  const values: { parameter: string; value: string }[] = [];
  for (const [index, argument] of given.entries()) {
    const keyword = extension === '.py' ? /^(\w+) ?=(?!=) ?(.*)$/s.exec(argument) : null;
    const parameter = keyword?.[1] ?? parameters[index];
    if (!parameter || /^(\*|\.\.\.)|\.\.\.$/.test(argument)) return undefined;
    values.push({ parameter, value: keyword?.[2] ?? argument });
  }
  return values.filter(({ parameter, value }) => parameter !== value && value.length <= 120);
}

function parameterName(declaration: string, extension: string): string | undefined {
  if (declaration.includes('...')) return undefined;
  if (extension === '.java') return /(\w+)$/.exec(declaration)?.[1];
  return /^(?:mut )?([\w$]+)/.exec(declaration)?.[1];
}

const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|[=-]>|[^]/g;
const closers: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** The comma-separated items in the brackets that follow `name`. */
function listAfter(code: string, name: string, openers: string): string[] | undefined {
  const call = [...code.matchAll(/([\w$]+)\(/g)].find((match) => match[1] === name);
  if (!call) return undefined;
  const items: string[] = [];
  const awaited = [')'];
  let item = '';
  for (const [piece] of code.slice(call.index + call[0].length).matchAll(token)) {
    if (piece === awaited.at(-1)) awaited.pop();
    else if (openers.includes(piece)) awaited.push(closers[piece] ?? '');
    if (awaited.length === 0) return [...items, item.trim()].filter(Boolean);
    if (piece === ',' && awaited.length === 1) {
      items.push(item.trim());
      item = '';
    } else {
      item += piece;
    }
  }
  return undefined;
}
