import { unique } from '../../collections.js';
import { httpMethod, joinUrl, methodOf, trimmedUrl, type Route } from '../../readers/route.js';
import { textOf } from '../program/follow.js';
import { handlerName, statusesIn } from '../program/handlers.js';
import { accessGuardsAmong, routersOf, type Mount, type Scope } from '../program/routers.js';
import { callReader, type Side } from '../program/side.js';
import { enclosing, literalsOf, optionOf, type Term } from '../program/term.js';
import { dependenciesOf, describeOperation } from './fastapi.js';

// Flask and FastAPI share their decorators; FastAPI also reads the handler's signature.

function scopeOf(call: Term): Scope | undefined {
  if (!/^(FastAPI|Flask|Quart|Sanic|APIRouter|Blueprint)$/.test(call.name)) return undefined;
  return {
    prefix: optionOf(call, 'prefix', 'url_prefix'),
    guards: dependenciesOf(call),
    needsMount: /^(APIRouter|Blueprint)$/.test(call.name),
  };
}

function mountOf(call: Term): Mount | undefined {
  const { name, owner: parent, items } = call;
  const child = name === 'mount' ? items[1] : (items[0] ?? optionOf(call, 'router'));
  if (!parent || !child || !/^(include_router|register_blueprint|mount)$/.test(name))
    return undefined;
  return {
    parent,
    child,
    prefix: name === 'mount' ? items[0] : optionOf(call, 'prefix', 'url_prefix'),
    guards: dependenciesOf(call),
    replacesPrefix: name === 'register_blueprint',
  };
}

export const pythonRouters = routersOf({
  mountHint: /\.(include_router|register_blueprint|mount)\(/,
  scopeOf,
  mountOf,
});

function methodsOf(call: Term): string[] {
  if (httpMethod.test(call.name)) return [call.name];
  const methods = optionOf(call, 'methods');
  if (!methods) return [call.name === 'websocket' ? 'WS' : 'GET'];
  return methods.kind === 'list' ? literalsOf(methods.items) : ['ANY'];
}

async function routesOf(call: Term, side: Side): Promise<Route[]> {
  const handler = call.parent?.decorators.includes(call) ? call.parent : undefined;
  const decorates = httpMethod.test(call.name) || /^(route|api_route|websocket)$/.test(call.name);
  const adds = /^add_(url_rule|api_route)$/.test(call.name);
  if (!call.owner || !(handler ? decorates : adds)) return [];
  const localUrl = await textOf(side, call.items[0] ?? optionOf(call, 'path', 'rule'));
  // `@mock.patch("a.b")` is no route.
  if (localUrl === undefined || !/^(\/|$)/.test(localUrl)) return [];

  const routers = pythonRouters(side);
  const origin = await routers.originOf(call.owner);
  const mentionsFastApi = /\bfastapi\b/.test(enclosing(call, 'module')?.source ?? '');
  const isFastApi = scopeOf(origin) ? /^(FastAPI|APIRouter)$/.test(origin.name) : mentionsFastApi;
  // A decorator above the route's wraps a function that Flask no longer calls.
  const inner = handler?.decorators.slice(handler.decorators.indexOf(call) + 1) ?? [];
  const wrappers = accessGuardsAmong(inner.filter((it) => it.owner?.source !== call.owner?.source));

  const routes: Route[] = [];
  for (const { prefix, guards, unmounted } of await routers.positionsOf(call.owner, call)) {
    const url = localUrl === '' ? trimmedUrl(prefix) : joinUrl(prefix, localUrl);
    const operation =
      handler && isFastApi ? await describeOperation(side, call, handler, url) : undefined;
    const route = {
      statuses: statusesIn(handler),
      ...operation,
      url,
      localUrl,
      unmounted,
      line: call.line,
      handler: handlerName(handler ?? optionOf(call, 'view_func', 'endpoint') ?? call.items.at(-1)),
      guards: unique([...guards, ...wrappers, ...(operation?.guards ?? [])]),
    };
    routes.push(...methodsOf(call).map((method) => ({ ...route, method: methodOf(method) })));
  }
  return routes;
}

export const routes = callReader(
  /^[ \t]*@[\w.]+\.(route|api_route|websocket|get|post|put|patch|delete|head|options)\(|\.add_(url_rule|api_route)\(/m,
  /./,
  routesOf,
);
