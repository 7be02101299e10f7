import { createHash } from 'node:crypto';
import { append } from '../../collections.js';
import { firstFrom } from './comments.js';
import { ownName, type Declaration, type Outline, type Span } from './outline.js';
import type { Spelling } from './syntax.js';

interface Region extends Span {
  declaration: Declaration;
  parent?: Region;
}

/** Finds the innermost declaration, or field of one, that holds a stretch of the file. */
export function regionFinder(outline: Outline): (span: Span) => Region | undefined {
  const regions: Region[] = [...outline.declarations.values()]
    .flatMap((declaration) =>
      [...declaration.spans, ...declaration.fields.flatMap(({ span }) => span ?? [])].map(
        ({ start, end, line, endLine }) => ({ start, end, line, endLine, declaration }),
      ),
    )
    .sort((a, b) => a.start - b.start || b.end - a.end);

  function enclosing(nearest: Region | undefined, span: Span): Region | undefined {
    let region = nearest;
    while (region && region.end < span.end) region = region.parent;
    return region;
  }

  for (const [index, region] of regions.entries()) {
    region.parent = enclosing(regions[index - 1], region);
  }
  return (span) => enclosing(regions[firstFrom(regions, span.start + 1) - 1], span);
}

/** Equal for nodes that differ only in layout. */
export function spell<Node>(spelling: Spelling<Node>, node: Node): string {
  const token = spelling.token(node);
  const parts = spelling.parts(node).map((part) => spell(spelling, part));
  if (token === undefined) return parts.join(' ');
  return parts.length > 0 ? `${token}(${parts.join(' ')})` : token;
}

export function digest(text: string): string {
  return createHash('sha1').update(text).digest('base64');
}

/** Members are hashed apart from their owner, and fields apart from each other, so order is free. */
export function readFingerprints<Node>(
  spelling: Spelling<Node>,
  root: Node,
  regionOf: ReturnType<typeof regionFinder>,
): Map<string, string> {
  const tokens = new Map<Region, string[]>();

  function visit(node: Node): void {
    const token = spelling.token(node);
    const region = token === undefined ? undefined : regionOf(spelling.span(node));
    if (region) append(tokens, region, token === ownName(region.declaration.name) ? '' : token);
    for (const part of spelling.parts(node)) visit(part);
    if (region) append(tokens, region, ')');
  }
  visit(root);

  const pieces = new Map<string, string[]>();
  for (const [region, list] of tokens) append(pieces, region.declaration.name, list.join('\0'));
  return new Map([...pieces].map(([name, list]) => [name, digest(list.sort().join('\n'))]));
}
