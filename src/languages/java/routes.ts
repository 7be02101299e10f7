import type { Input, Route } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { guardName, statusesIn, statusOf, urlsOf } from '../program/handlers.js';
import { codeReader } from '../program/side.js';
import { decoratorOf, itemsOf, literalOf, optionOf, type Term } from '../program/term.js';

// Spring and JAX-RS both annotate a class with a prefix and its methods with the rest.

const springMapping = /^(Get|Post|Put|Patch|Delete|Request)Mapping$/;
const jaxMethod = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;
const guardAnnotation =
  /^(PreAuthorize|PostAuthorize|Secured|RolesAllowed|DenyAll|Authenticated|Requires[A-Z]\w+)$/;
const clientAnnotation = /^(FeignClient|RegisterRestClient|HttpExchange)$/;

function valueOf(annotation: Term | undefined): Term | undefined {
  return annotation?.items[0] ?? optionOf(annotation, 'value', 'path', 'name');
}

function pathGivenTo(term: Term): Term | undefined {
  const mapping = decoratorOf(term, springMapping) ?? decoratorOf(term, /^Path$/);
  return mapping?.items[0] ?? optionOf(mapping, 'value', 'path');
}

function methodsOf(method: Term): string[] {
  const mapping = decoratorOf(method, springMapping);
  if (!mapping) return method.decorators.map(({ name }) => name).filter((it) => jaxMethod.test(it));
  if (mapping.name !== 'RequestMapping') return [mapping.name.replace('Mapping', '').toUpperCase()];
  const methods = itemsOf(optionOf(mapping, 'method')).map(({ name }) => name);
  return methods.length > 0 ? methods : ['ANY'];
}

function inputsOf(parameter: Term): Input[] {
  const annotation = decoratorOf(
    parameter,
    /^(Request(Param|Header|Part)|(Query|Header|Form)Param)$/,
  );
  if (!annotation) return [];
  const isOptional =
    optionOf(annotation, 'required')?.source === 'false' ||
    annotation.named.has('defaultValue') ||
    /^(Optional|Map|MultiValueMap)\b/.test(parameter.type ?? '');
  const name = literalOf(valueOf(annotation)) ?? parameter.name;
  return [{ name, required: annotation.name.startsWith('Request') && !isOptional }];
}

function describe(type: Term, method: Term): Omit<Route, 'method' | 'url'> {
  const declared = decoratorOf(method, /^ResponseStatus$/);
  const success = statusOf(valueOf(declared) ?? optionOf(declared, 'code'));
  const response = oneLine(method.type ?? '').replace(/^(?:ResponseEntity|Mono)<(.*)>$/, '$1');
  const guards = [...type.decorators, ...method.decorators].filter(({ name }) =>
    guardAnnotation.test(name),
  );
  return {
    line: method.line,
    handler: `${type.name}.${method.name}`,
    request: method.parameters.find((it) => decoratorOf(it, /^RequestBody$/))?.type,
    response: /^(void|Void|Response|ResponseEntity|\?)$/.test(response) ? undefined : response,
    success,
    statuses: statusesIn(method, success),
    guards: guards.map(guardName),
    inputs: method.parameters.flatMap(inputsOf),
    deprecated: decoratorOf(method, /^Deprecated$/) !== undefined,
  };
}

export const routes = codeReader(
  /@(Get|Post|Put|Patch|Delete|Request)Mapping\b|@Path\(/,
  async ({ terms }, side) => {
    const routes: Route[] = [];
    for (const method of terms.filter(({ kind }) => kind === 'function')) {
      const [type, methods] = [method.parent, methodsOf(method)];
      if (!type || methods.length === 0 || decoratorOf(type, clientAnnotation)) continue;
      const shared = describe(type, method);
      for (const url of await urlsOf(side, pathGivenTo(type), pathGivenTo(method)))
        routes.push(...methods.map((verb) => ({ ...shared, method: verb, url })));
    }
    return routes;
  },
);
