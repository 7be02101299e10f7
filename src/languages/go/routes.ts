import { httpMethod, joinUrl, methodOf, trimmedUrl, type Route } from '../../readers/route.js';
import { calleeOf, follow, textOf } from '../program/follow.js';
import { guardName, handlerName, statusesIn } from '../program/handlers.js';
import { accessGuardsAmong, routersOf, type Mount, type Scope } from '../program/routers.js';
import { callReader, type Side } from '../program/side.js';
import { callsAfter, definitionOf, type Term } from '../program/term.js';

// net/http, chi, gorilla/mux, Gin, Echo and Fiber.

const creators =
  /^((gin|echo|fiber|httprouter)\.(New|Default)|\w+\.(NewRouter|NewMux|NewServeMux))\(/;
const routerType =
  /\b(gin\.(Engine|RouterGroup|IRout\w+)|echo\.(Echo|Group)|fiber\.(App|Router)|\w+\.(Router|Mux|ServeMux))$/;
const routerName = /^(r|e|g|app|engine|v\d)$|(router|mux|group)$/i;

function scopeOf(call: Term): Scope | undefined {
  const { name, owner: parent, items } = call;
  if (name === 'Group' || name === 'PathPrefix') {
    return { parent, prefix: items[0], guards: items.slice(1).map(guardName) };
  }
  if (name === 'With') return { parent, guards: items.map(guardName) };
  if (name === 'Subrouter') return { parent };
  return creators.test(call.source) ? {} : undefined;
}

function isGroup(term: Term): boolean {
  const value = term.kind === 'name' ? definitionOf(term)?.value : term;
  return value?.kind === 'call' && /^(Group|Subrouter)$/.test(value.name);
}

function mountOf(call: Term): Mount | undefined {
  const { name, owner: parent, items } = call;
  const [first, second] = items;
  if (parent && second && /^(Route|Mount)$/.test(name))
    return { parent, prefix: first, child: second };
  if (parent && name === 'Group' && first?.kind === 'function') return { parent, child: first };
  // `registerUsers(api.Group("/users"))`
  const group = items.find(isGroup);
  return group && { parent: group, child: calleeOf(call) };
}

export const goRouters = routersOf({
  mountHint: /\.(Route|Mount|Group|Subrouter)\(/,
  scopeOf,
  mountOf,
});

/** `client.Get("/users", &out)` has the shape of a route too. */
async function isRouter(side: Side, receiver: Term, handler: Term): Promise<boolean> {
  const found = await follow(side, receiver);
  if (found.kind === 'call' && scopeOf(found)) return true;
  if (found.type !== undefined && found.kind === 'variable') return routerType.test(found.type);
  return routerName.test(receiver.name) && handler.kind !== 'text' && handler.source !== 'nil';
}

function methodsOf(call: Term, inPattern: string | undefined): string[] {
  if (httpMethod.test(call.name)) return [call.name];
  const listed = callsAfter(call).find(({ name }) => name === 'Methods')?.items;
  return listed?.map(({ name }) => name.replace(/^Method/, '')) ?? [inPattern ?? 'ANY'];
}

/** `auth(logged(handler))` gives `auth`, `logged` and `handler`. */
function unwrap(handler: Term): Term[] {
  const inner = handler.kind === 'call' ? handler.items.at(-1) : undefined;
  return inner && inner.kind !== 'text' ? [handler, ...unwrap(inner)] : [handler];
}

async function routesOf(call: Term, side: Side): Promise<Route[]> {
  const { owner, items } = call;
  const handles = /^Handle(Func)?$/.test(call.name);
  if (!owner || items.length < 2 || !(handles || httpMethod.test(call.name))) return [];
  const [, method, localUrl] =
    /^(?:([A-Z]+) +)?(\/.*|)$/.exec((await textOf(side, items[0])) ?? '?') ?? [];
  // Echo takes its middleware after the handler; the others, before.
  const isEcho = (await follow(side, owner)).source.includes('echo.') || owner.name === 'e';
  const last = isEcho ? items[1] : items.at(-1);
  if (localUrl === undefined || !last || !(handles || (await isRouter(side, owner, last))))
    return [];

  const wrappers = unwrap(last);
  const handler = wrappers.pop() ?? last;
  const own = [
    ...items
      .slice(1)
      .filter((it) => it !== last)
      .map(guardName),
    ...accessGuardsAmong(wrappers),
  ];
  const shared = {
    line: call.line,
    handler: handlerName(handler),
    statuses: statusesIn(await follow(side, handler)),
  };
  const positions = await goRouters(side).positionsOf(owner, call, localUrl);
  return positions.flatMap(({ prefix, guards }) =>
    methodsOf(call, method).map((it) => ({
      ...shared,
      method: methodOf(it),
      url: handles ? joinUrl(prefix, localUrl) : trimmedUrl(prefix, localUrl),
      guards: [...guards, ...own].filter(Boolean),
    })),
  );
}

export const routes = callReader(
  /\.Handle(Func)?\(|\.(get|post|put|patch|delete|head|options|any|all)\(\s*(["`][/"]|\w+\s*\+)/i,
  /./,
  routesOf,
);
