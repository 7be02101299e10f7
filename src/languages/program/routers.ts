import { append, memoize, unique } from '../../collections.js';
import { isAccessGuard, joinUrl } from '../../readers/route.js';
import { memoizeWeakly } from '../outline/weak-memo.js';
import { calleeOf, followValue, textOf } from './follow.js';
import { guardName } from './handlers.js';
import type { Side } from './side.js';
import { enclosing, literalOf, pathOf, termsIn, type Term } from './term.js';

/** What a call adds to the routes declared on its result. */
export interface Scope {
  /** The router that it is derived from; absent when the call creates one. */
  parent?: Term;
  prefix?: Term;
  guards?: string[];
  /** It serves nothing until it is mounted. */
  needsMount?: boolean;
}

export interface Mount extends Scope {
  parent: Term;
  child: Term;
  /** Flask's prefix takes the place of the blueprint's own. */
  replacesPrefix?: boolean;
}

/** How one language's frameworks create, derive and nest routers. */
export interface Dialect {
  mountHint: RegExp;
  scopeOf: (call: Term) => Scope | undefined;
  mountOf: (call: Term) => Mount | undefined;
}

/** Where a router is served. */
export interface Position {
  prefix: string;
  guards: string[];
  unmounted?: boolean;
}

/** Routers can be made to contain each other. */
const longestChain = 200;
const deepestMount = 5;

/** Works out the prefixes and guards that reach a router, across files. */
export class Routers {
  constructor(
    private readonly side: Side,
    private readonly dialect: Dialect,
  ) {}

  /** The call that created `router`, the function that is handed it, or the last thing known of it. */
  async originOf(router: Term, steps = longestChain): Promise<Term> {
    const found = await followValue(this.side, router);
    if (found.parent?.parameters.includes(found)) return found.parent;
    if (found.kind !== 'call' || steps === 0) return found;
    const scope = this.dialect.scopeOf(found);
    const source = scope ? scope.parent : await this.#returnedBy(found);
    return source ? this.originOf(source, steps - 1) : found;
  }

  /** The files whose routers `path` mounts. */
  async mountedBy(path: string): Promise<string[]> {
    return unique([...(await this.#mountsIn(path)).keys()].map(pathOf));
  }

  /** Each place where a route that `call` declares on `router` is served. */
  async positionsOf(router: Term, call: Term, url = '', depth = 0): Promise<Position[]> {
    let [prefix, guards] = ['', [] as string[]];
    let [current, scope]: [Term, Scope | undefined] = [router, { parent: router }];
    let ownPrefix = '';
    for (let step = 0; scope?.parent && step < longestChain; step += 1) {
      current = await followValue(this.side, scope.parent);
      scope = current.kind === 'call' ? this.dialect.scopeOf(current) : undefined;
      const used = await this.#middlewareOf(current, call, joinUrl(prefix, url));
      guards = [...(scope?.guards ?? []), ...used, ...guards];
      ownPrefix = (await textOf(this.side, scope?.prefix)) ?? '';
      if (scope?.parent && ownPrefix) prefix = joinUrl(ownPrefix, prefix);
    }

    const origin = await this.originOf(current);
    const { mounts, certain } = await this.#mountsOf(origin);
    const outer: Position[] = [];
    for (const mount of depth < deepestMount ? mounts.slice(0, 4) : []) {
      const at = await textOf(this.side, mount.prefix);
      const inner = joinUrl(at, mount.replacesPrefix && at ? '' : ownPrefix, prefix);
      const site = enclosing(mount.parent, 'call') ?? mount.parent;
      const positions = await this.positionsOf(mount.parent, site, joinUrl(inner, url), depth + 1);
      for (const position of positions) {
        outer.push({
          ...position,
          prefix: joinUrl(position.prefix, inner),
          guards: unique([...position.guards, ...(mount.guards ?? []), ...guards]),
        });
      }
    }
    if (outer.length > 0) return outer;
    const unmounted = certain && scope?.needsMount;
    return [{ prefix: joinUrl(ownPrefix, prefix), guards: unique(guards), unmounted }];
  }

  async #returnedBy(call: Term): Promise<Term | undefined> {
    const callee = await followValue(this.side, calleeOf(call));
    if (callee.kind !== 'function') return undefined;
    const exits = termsIn(callee).filter((it) => it.kind === 'return');
    return exits.find((it) => enclosing(it, 'function') === callee)?.value;
  }

  /** By the origin of the router that is mounted. */
  readonly #mountsIn = memoize(async (path: string) => {
    const mounts = new Map<Term, Mount[]>();
    if (!this.dialect.mountHint.test((await this.side.text(path)) ?? '')) return mounts;
    for (const call of (await this.side.programIfValid(path))?.calls ?? []) {
      const mount = this.dialect.mountOf(call);
      if (mount) append(mounts, await this.originOf(mount.child), mount);
    }
    return mounts;
  });

  /** `certain` is false when a file that could mount it mounts something that cannot be traced. */
  readonly #mountsOf = memoize(async (origin: Term) => {
    const { graph, kindOf } = this.side;
    const path = pathOf(origin);
    const importers = graph.importersOf(path);
    const barrels = importers.filter((it) => /(^|\/)(index\.\w+|__init__\.py)$/.test(it));
    const candidates = unique([
      path,
      ...importers,
      ...barrels.flatMap((it) => graph.importersOf(it)),
    ]);
    const found = await Promise.all(
      candidates.filter((it) => kindOf(it) === 'source').map(this.#mountsIn),
    );
    const mounts = found.flatMap((it) => it.get(origin) ?? []);
    const untraced =
      mounts.length === 0 && found.some((it) => [...it.keys()].some(({ kind }) => kind === 'name'));
    return { mounts, certain: !untraced };
  });

  /** By the router that they are added to. */
  readonly #usesIn = memoize(async (path: string) => {
    const uses = new Map<Term, Term[]>();
    for (const call of (await this.side.programIfValid(path))?.calls ?? []) {
      if (!call.owner || !/^(use|addHook)$/i.test(call.name)) continue;
      append(uses, await followValue(this.side, call.owner), call);
    }
    return uses;
  });

  /** Only access guards: adding `cors()` to an application does not change each of its routes. */
  async #middlewareOf(router: Term, call: Term, url: string): Promise<string[]> {
    const uses = (await this.#usesIn(pathOf(call))).get(router) ?? [];
    return uses
      .filter((use) => use.start < call.start && covers(use, url))
      .flatMap((use) => accessGuardsAmong(use.items));
  }
}

function covers(use: Term, url: string): boolean {
  if (use.name === 'addHook') return true;
  const prefix = literalOf(use.items[0])?.replace(/\/?\*?$/, '') ?? '';
  return `${url}/`.startsWith(`${prefix}/`);
}

export function accessGuardsAmong(terms: readonly Term[]): string[] {
  const names = terms.filter((term) => term.kind !== 'text').map(guardName);
  return names.filter((name) => isAccessGuard(name) && !/route(r|s)?\b/i.test(name));
}

/** One `Routers` for each side, kept as long as the side is. */
export function routersOf(dialect: Dialect): (side: Side) => Routers {
  return memoizeWeakly((side: Side) => new Routers(side, dialect));
}
