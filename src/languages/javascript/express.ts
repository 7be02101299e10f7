import { httpMethod, methodOf, trimmedUrl, type Route } from '../../readers/route.js';
import { followValue, textOf } from '../program/follow.js';
import { guardName, handlerName, statusesIn } from '../program/handlers.js';
import { accessGuardsAmong, routersOf, type Mount, type Scope } from '../program/routers.js';
import { codeReader, type Side } from '../program/side.js';
import { itemsOf, literalOf, literalsOf, optionOf, type Term } from '../program/term.js';

// Express, Hono, Fastify and Koa all declare a route as `router.method(path, ...handlers)`.

const creators = /^(express|\w*Router|\w*Hono|fastify|Elysia|polka)$/i;
const routerType = /\b(Express|Application|I?Router|\w*Hono|FastifyInstance)\b/;
const routerName = /^(app|router|server|fastify|instance)$|(Router|App)$/;

const requestName = /^_?(req|request|c|ctx)$/;

function isPath({ kind, name }: Term): boolean {
  return kind === 'text' || kind === 'join' || /^[A-Z\d_]+$|([Pp]refix|[Pp]ath|Url)$/.test(name);
}

function scopeOf(call: Term): Scope | undefined {
  const { name, owner: parent, items } = call;
  if (creators.test(name) && !/^(use|create|get|make|build)/.test(name)) {
    return { prefix: optionOf(call, 'prefix'), needsMount: name === 'Router' };
  }
  if (!parent) return undefined;
  if (name === 'basePath' || (name === 'route' && items.length === 1))
    return { parent, prefix: items[0] };
  if (name === 'use') {
    const appliesToAll = /^\/?\*?$/.test(literalOf(items[0]) ?? '');
    return { parent, guards: appliesToAll ? accessGuardsAmong(items) : [] };
  }
  const chains = httpMethod.test(name) || /^(on|route|routes|withTypeProvider)$/.test(name);
  return chains ? { parent } : undefined;
}

function mountOf(call: Term): Mount | undefined {
  const { name, owner: parent, items } = call;
  const [first, child] = [items[0], items.at(-1)];
  if (!parent || !first || !child) return undefined;
  if (name === 'register') return { parent, child: first, prefix: optionOf(call, 'prefix') };
  if (name !== 'use' && !(name === 'route' && items.length === 2)) return undefined;
  const prefix = items.length > 1 && isPath(first) ? first : undefined;
  return { parent, child, prefix, guards: items.slice(prefix ? 1 : 0, -1).map(guardName) };
}

export const javascriptRouters = routersOf({
  mountHint: /\.(use|route|register)\(/,
  scopeOf,
  mountOf,
});

interface Declaration {
  methods: string[];
  path?: Term;
  handlers: readonly Term[];
}

function isOnRoute(call: Term): boolean {
  const { owner } = call;
  if (owner?.kind !== 'call') return false;
  return (
    (owner.name === 'route' && owner.items.length === 1) ||
    (httpMethod.test(owner.name) && isOnRoute(owner))
  );
}

function declarationOf(call: Term): Declaration | undefined {
  const [first, ...rest] = call.items;
  if (httpMethod.test(call.name) && call.name === call.name.toLowerCase()) {
    if (isOnRoute(call)) return { methods: [call.name], handlers: call.items };
    return rest.length > 0 ? { methods: [call.name], path: first, handlers: rest } : undefined;
  }
  if (call.name === 'on' && rest.length > 1) {
    const methods = literalsOf(itemsOf(first)).filter((it) => httpMethod.test(it));
    return { methods, path: rest[0], handlers: rest.slice(1) };
  }
  if (call.name !== 'route' || first?.kind !== 'record') return undefined;
  const methods = literalsOf(itemsOf(optionOf(call, 'method')));
  return { methods, path: optionOf(call, 'url', 'path'), handlers: [first] };
}

/** `axios.get('/users', options)` and `cache.get('/', fallback)` have the shape of a route too. */
async function isRouter(side: Side, receiver: Term, handler: Term): Promise<boolean> {
  const origin = await javascriptRouters(side).originOf(receiver);
  if (origin.kind === 'call' && scopeOf(origin)) return true;
  let named = receiver;
  while (named.kind === 'call' && named.owner) named = named.owner;
  const parameter = origin.parameters.find(({ name }) => name === named.name);
  if (routerType.test(parameter?.type ?? '')) return true;
  if (handler.kind === 'function' && requestName.test(handler.parameters[0]?.name ?? ''))
    return true;
  const couldHandle = ['function', 'name', 'member', 'call'].includes(handler.kind);
  return routerName.test(named.name) && couldHandle && !isClient(origin);
}

/** What a package exports ready-made, such as Inertia's `router`, makes requests. */
function isClient({ kind, name, type }: Term): boolean {
  if (kind === 'import') return !type?.startsWith('.');
  return kind === 'call' && /^(create|extend|Map|useRouter|\w*(client|request|agent))$/i.test(name);
}

function requestOf(call: Term, middleware: readonly Term[]): string | undefined {
  const validator = middleware.find((it) => it.kind === 'call' && /valid/i.test(it.name));
  const schema =
    optionOf(call, 'schema')?.named.get('body') ??
    validator?.items.find((it) => it.kind === 'name');
  return schema?.kind === 'name' ? schema.name : undefined;
}

async function routesOf(side: Side, call: Term): Promise<Route[]> {
  const declaration = declarationOf(call);
  const handlers =
    declaration?.handlers.filter((it) => it.kind !== 'record').flatMap(itemsOf) ?? [];
  const handler = optionOf(call, 'handler') ?? handlers.pop();
  if (!declaration || !call.owner || !handler) return [];

  const paths = await Promise.all(itemsOf(declaration.path).map((it) => textOf(side, it)));
  const urls = declaration.path ? paths.flatMap((it) => it?.match(/^(?:[/*].*)?$/s) ?? []) : [''];
  if (urls.length === 0 || !(await isRouter(side, call.owner, handler))) return [];

  const hooks = ['onRequest', 'preValidation', 'preHandler'].flatMap((it) =>
    itemsOf(optionOf(call, it)),
  );
  const middleware = [...hooks, ...handlers];
  const wrapped = handler.kind === 'call' ? handler.items.at(-1) : undefined;
  const declared = optionOf(call, 'schema')?.named.get('response')?.named.keys() ?? [];
  const shared = {
    line: call.items[0]?.line ?? call.line,
    handler: wrapped?.kind === 'function' ? undefined : handlerName(handler),
    request: requestOf(call, middleware),
    statuses: statusesIn(await followValue(side, wrapped ?? handler), ...declared),
  };
  const own = [...middleware.map(guardName), ...(wrapped ? accessGuardsAmong([handler]) : [])];

  const routes: Route[] = [];
  for (const localUrl of urls) {
    const positions = await javascriptRouters(side).positionsOf(call.owner, call, localUrl);
    for (const { prefix, guards, unmounted } of positions) {
      const url = trimmedUrl(prefix, localUrl);
      const place = { url, localUrl, unmounted, guards: [...guards, ...own].filter(Boolean) };
      routes.push(
        ...declaration.methods.map((it) => ({ ...shared, ...place, method: methodOf(it) })),
      );
    }
  }
  return routes;
}

export const express = codeReader(
  /\.(get|post|put|patch|delete|head|options|all)(<.{0,200}>)?\(\s*(\[\s*)?(['"`][/*$'"]|[A-Z][\w.]*\s*[,+])|\.route\(|\.on\(\s*(\[|['"][A-Z])/,
  async ({ calls }, side) => {
    const routes: Route[] = [];
    for (const call of calls) if (call.owner) routes.push(...(await routesOf(side, call)));
    return routes.sort((a, b) => a.line - b.line);
  },
);
