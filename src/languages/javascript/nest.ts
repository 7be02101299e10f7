import { httpMethod, joinUrl, methodOf, type Route } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { textOf } from '../program/follow.js';
import { guardName, statusesIn, statusOf } from '../program/handlers.js';
import { accessGuardsAmong } from '../program/routers.js';
import { codeReader, type Side } from '../program/side.js';
import { decoratorOf, itemsOf, literalOf, optionOf, type Term } from '../program/term.js';

function guardsOf({ decorators }: Term): string[] {
  return decorators.flatMap((it) => {
    if (it.name === 'UseGuards') return it.items.map(guardName);
    // `@ApiBearerAuth()` only describes.
    return it.name.startsWith('Api') || httpMethod.test(it.name) || it.name === 'Controller'
      ? []
      : accessGuardsAmong([it]);
  });
}

async function pathsOf(side: Side, decorator: Term): Promise<string[]> {
  const [first] = decorator.items;
  const paths = itemsOf(first?.kind === 'record' ? optionOf(decorator, 'path') : first);
  if (paths.length === 0) return [''];
  return Promise.all(
    paths.map(async (it) => (await textOf(side, it)) ?? `{${oneLine(it.source)}}`),
  );
}

function describe(controller: Term, method: Term): Omit<Route, 'method' | 'url' | 'line'> {
  const success = statusOf(decoratorOf(method, /^HttpCode$/)?.items[0]);
  const inputs = method.parameters
    .flatMap((it) => literalOf(decoratorOf(it, /^(Query|Headers)$/)?.items[0]) ?? [])
    .map((name) => ({ name, required: false }));
  return {
    handler: `${controller.name}.${method.name}`,
    request: method.parameters.find((it) => decoratorOf(it, /^Body$/))?.type,
    response: method.type && oneLine(method.type).replace(/^(?:Promise|Observable)<(.*)>$/, '$1'),
    success,
    statuses: statusesIn(method, success),
    guards: [...guardsOf(controller), ...guardsOf(method)],
    inputs,
  };
}

export const nest = codeReader(/@Controller\(/, async ({ calls }, side) => {
  const routes: Route[] = [];
  for (const call of calls.filter(({ name }) => httpMethod.test(name))) {
    const method = call.parent?.decorators.includes(call) ? call.parent : undefined;
    const mapping = method?.parent && decoratorOf(method.parent, /^Controller$/);
    if (!method?.parent || !mapping) continue;
    const shared = {
      ...describe(method.parent, method),
      method: methodOf(call.name),
      line: call.line,
    };
    const paths = await pathsOf(side, call);
    for (const prefix of await pathsOf(side, mapping)) {
      routes.push(
        ...paths.map((path) => ({ ...shared, url: joinUrl(prefix, path).replace(/(.)\/$/, '$1') })),
      );
    }
  }
  return routes;
});
