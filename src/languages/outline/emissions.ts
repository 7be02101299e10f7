import { commentLines } from './comments.js';
import type { Declaration, Emission, Span } from './outline.js';
import { linksOf, type Syntax } from './syntax.js';

type Finding = Pick<Emission, 'kind' | 'name' | 'text'>;

const logger =
  /^_*(console|logging|slog|tracing|logrus|zap|[gk]log|log|\w*logger|\w+_log)$|[a-z]Log$/i;
const level =
  /^(trace|debug|info|warn|warning|error|exception|critical|fatal|severe|log|print)(f|ln|w|context)?$/i;
const levelNames: Record<string, string> = { warning: 'warn', exception: 'error', print: 'log' };
const meter = /metric|statsd|prometheus|promauto|^meter|meterRegistry|datadog|telemetry/i;
const meterVerb =
  /^(inc|incr|increment|decrement|count|timing|timer|observe|record|gauge|histogram|distribution)$/i;
const instrument =
  /^(create_?|New|register_)?(Int64|Float64|int_|UpDown)?(counter|gauge|histogram|summary)(_?Vec)?!?$/i;

function callOf<Node>(syntax: Syntax<Node>, node: Node) {
  const links = linksOf(syntax, node);
  return {
    names: links.flatMap(({ name }) => name ?? []),
    given: links.findLast((link) => link.arguments)?.arguments,
  };
}

function firstString<Node>(syntax: Syntax<Node>, nodes: readonly Node[]): string | undefined {
  for (const node of nodes) {
    const found = syntax.stringOf(node) ?? firstString(syntax, syntax.parts(node));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A lone string gives its content; a message that is put together is given as written. */
function messageOf<Node>(syntax: Syntax<Node>, given: readonly Node[]): string {
  for (const node of given) {
    const literal = syntax.stringOf(node);
    if (literal !== undefined) return literal;
    const text = syntax.text(node);
    if (text.startsWith('format!')) return firstString(syntax, [node]) ?? text;
    if (!/^["'`]/.test(text)) continue;
    const joined = text.replace(/(["'`]) \+ \1/g, '');
    return /^(["'`])((?:(?!\1).)*)\1$/.exec(joined)?.[2] ?? joined;
  }
  return given.map(syntax.text).join(', ');
}

function errorOf<Node>(syntax: Syntax<Node>, raised: Node): Finding | undefined {
  const { names, given } = callOf(syntax, raised);
  const literal = syntax.stringOf(raised);
  if (literal !== undefined) return { kind: 'error', name: 'error', text: literal };
  // A variable passes on an error that was made elsewhere.
  if (names.length === 0 || (!given && !/^[A-Z]/.test(names.at(-1) ?? ''))) return undefined;
  if (names.every((name) => /^[a-z_]/.test(name)) && names.length > 1) return undefined;
  return {
    kind: 'error',
    name: names.join(/^\w+::/.test(syntax.text(raised)) ? '::' : '.'),
    text: messageOf(syntax, given ?? []),
  };
}

function reportOf<Node>(syntax: Syntax<Node>, node: Node): Finding | undefined {
  const { names, given = [] } = callOf(syntax, node);
  const verb = names.at(-1) ?? '';
  const receivers = names.slice(0, -1);
  const isMacro = verb.endsWith('!');
  const logged = level.exec(isMacro ? verb.slice(0, -1) : verb)?.[1]?.toLowerCase();
  if (logged && (isMacro ? logged !== 'print' : receivers.some(isLogger))) {
    return { kind: 'log', name: levelNames[logged] ?? logged, text: messageOf(syntax, given) };
  }

  const metered = receivers.some((name) => meter.test(name));
  if (!instrument.test(verb) && !(metered && meterVerb.test(verb))) return undefined;
  const label = firstString(syntax, given);
  // `Counter("hello")` counts letters; a metric's name has parts.
  const name = metered ? (label ?? receivers.at(-1)) : label?.match(/^[a-z]\w*[_.][\w.]+$/)?.[0];
  return name ? { kind: 'metric', name, text: syntax.text(node) } : undefined;
}

function isLogger(name: string): boolean {
  return logger.test(name) && !/(dia|cata|back|change|b)log$/i.test(name);
}

/** The errors that a file raises, and the logs and metrics that it writes. */
export function readEmissions<Node>(
  syntax: Syntax<Node>,
  root: Node,
  holderOf: (span: Span) => Declaration | undefined,
): Emission[] {
  const emissions: Emission[] = [];
  const path: Node[] = [];

  function nearestCondition(): string | undefined {
    for (let depth = path.length - 1; depth > 0; depth--) {
      const [parent, child] = [path[depth - 1], path[depth]];
      const condition = parent && child && syntax.condition(parent, child);
      if (condition) return condition;
    }
    return undefined;
  }

  function visit(node: Node): void {
    path.push(node);
    const raised = syntax.raised(node);
    let finding = raised && errorOf(syntax, raised);
    if (!raised && syntax.link(node)?.arguments) finding = reportOf(syntax, node);
    if (finding) {
      const span = syntax.span(node);
      const place = { line: span.line, endLine: span.endLine, symbol: holderOf(span)?.name };
      emissions.push({ ...finding, ...place, condition: nearestCondition() });
    } else {
      for (const child of syntax.children(node)) visit(child);
    }
    path.pop();
  }

  visit(root);
  return emissions;
}

export function readTodos(
  text: string,
  comments: readonly Span[],
  holderOf: (span: Span) => Declaration | undefined,
): Emission[] {
  return comments.flatMap((comment) =>
    commentLines(text.slice(comment.start, comment.end)).flatMap((content, index) => {
      const [, name, note = ''] =
        /^@?(TODO|FIXME|HACK|XXX)\b(?:\([^)]*\))?[\s:-]*(.*)/.exec(content) ??
        /\b(TODO|FIXME)(?:\([^)]*\))?:\s*(.*)/.exec(content) ??
        [];
      if (!name) return [];
      const line = comment.line + index;
      return {
        kind: 'todo',
        name,
        text: note,
        line,
        endLine: line,
        symbol: holderOf(comment)?.name,
      };
    }),
  );
}
