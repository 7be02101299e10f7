import { httpMethod, methodOf, type Route } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { guardName, statusesIn, statusOf, urlsOf } from '../program/handlers.js';
import { accessGuardsAmong } from '../program/routers.js';
import { callReader } from '../program/side.js';
import { decoratorOf, literalOf, optionOf, type Term } from '../program/term.js';

function guardsOf({ decorators }: Term): string[] {
  return decorators.flatMap((it) => {
    if (it.name === 'UseGuards') return it.items.map(guardName);
    // `@ApiBearerAuth()` only describes.
    return it.name.startsWith('Api') || httpMethod.test(it.name) || it.name === 'Controller'
      ? []
      : accessGuardsAmong([it]);
  });
}

function pathGivenTo(decorator: Term): Term | undefined {
  const [first] = decorator.items;
  return first?.kind === 'record' ? optionOf(decorator, 'path') : first;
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

export const nest = callReader(/@Controller\(/, httpMethod, async (call, side) => {
  const method = call.parent?.decorators.includes(call) ? call.parent : undefined;
  const mapping = method?.parent && decoratorOf(method.parent, /^Controller$/);
  if (!method?.parent || !mapping) return [];
  const route = {
    ...describe(method.parent, method),
    method: methodOf(call.name),
    line: call.line,
  };
  const urls = await urlsOf(side, pathGivenTo(mapping), pathGivenTo(call));
  return urls.map((url) => ({ ...route, url }));
});
