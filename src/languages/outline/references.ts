import { untyped, type Declaration, type Reference, type Span } from './outline.js';
import { chainOf, linksOf, type Local, type Syntax } from './syntax.js';

/** Local names, each with the chain that tells its type; an empty one when nothing does. */
type Scope = Map<string, string[]>;

const longestChain = 12;

/** Every mention of something that is not a local variable, in the order that it would run. */
export function readReferences<Node>(
  syntax: Syntax<Node>,
  root: Node,
  holderOf: (span: Span) => Declaration | undefined,
): Reference[] {
  const references: Reference[] = [];
  const scopes: Scope[] = [];
  const visited = new Set<Node>();

  function meaningOf(name: string, node: Node): { chain: string[]; written: boolean } {
    if (name === 'this') {
      const holder = holderOf(syntax.span(node));
      const owner = holder?.kind === 'class' ? holder.name : holder?.owner;
      return { chain: owner?.split('.') ?? [], written: false };
    }
    const local = scopes.findLast((scope) => scope.has(name))?.get(name);
    return { chain: local ?? [name], written: !local };
  }

  function bind({ name, type, value }: Local<Node>): void {
    for (const source of [type, value]) {
      if (!source) continue;
      visit(source);
      visited.add(source);
    }
    const [chain = []] = [type, value].flatMap((source) => {
      const [first, ...rest] = source ? chainOf(syntax, source) : [];
      const start = source && first ? meaningOf(first, source).chain : [];
      return start.length > 0 ? [[...start, ...rest]] : [];
    });
    scopes.at(-1)?.set(name, chain.length > longestChain ? [] : chain);
  }

  function visitExpression(node: Node, discarded: boolean): void {
    const links = linksOf(syntax, node);
    const first = links[0];
    if (first?.receiver) visit(first.receiver);
    const start = first?.name && !first.receiver ? meaningOf(first.name, node) : undefined;
    const known = start !== undefined && start.chain.length > 0;
    const chain = known ? [...start.chain] : [untyped];
    let implied = start?.written ? 0 : chain.length;
    let named = first?.node ?? node;

    for (const link of links) {
      if (link.receiver && link.name) {
        chain.push(link.name);
        named = link.node;
      }
      for (const child of syntax.children(link.node)) if (child !== link.receiver) visit(child);
      const ends = link.arguments !== undefined || link.builds || link.node === node;
      if (!ends || implied === chain.length || !(known || link.arguments)) continue;
      const span = syntax.span(link.node);
      references.push({
        start: span.start,
        end: span.end,
        // In a chain over several lines, a call is where its name is.
        line: named === link.node && link.arguments ? span.line : syntax.span(named).endLine,
        endLine: span.endLine,
        ...(chain.length > longestChain
          ? { chain: [untyped, ...chain.slice(-1)], implied: 1 }
          : { chain: [...chain], implied }),
        keywords: link.keywords,
        within: holderOf(span)?.name,
        called: link.arguments !== undefined,
        discarded: discarded && link.node === node,
        builds: links.some(({ builds }) => builds),
        argumentCount: link.uncounted ? undefined : link.arguments?.length,
      });
      implied = chain.length;
    }
  }

  function visit(node: Node, discarded = false): void {
    if (visited.has(node)) return;
    const opens = syntax.opensScope(node);
    if (opens) scopes.push(new Map());
    if (scopes.length > 0) for (const local of syntax.locals(node)) bind(local);
    if (syntax.link(node)) visitExpression(node, discarded);
    else for (const child of syntax.children(node)) visit(child, syntax.discards(node));
    if (opens) scopes.pop();
  }

  visit(root);
  return references;
}
