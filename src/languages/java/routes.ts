import { joinUrl, type Input, type Route } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { textOf } from '../program/follow.js';
import { guardName, statusesIn, statusOf } from '../program/handlers.js';
import { codeReader, type Side } from '../program/side.js';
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

async function pathsOf(side: Side, term: Term): Promise<string[]> {
  const mapping = decoratorOf(term, springMapping) ?? decoratorOf(term, /^Path$/);
  const paths = itemsOf(mapping?.items[0] ?? optionOf(mapping, 'value', 'path'));
  if (paths.length === 0) return [''];
  return Promise.all(
    paths.map(async (it) => (await textOf(side, it)) ?? `{${oneLine(it.source)}}`),
  );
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
      const [prefixes, paths] = [await pathsOf(side, type), await pathsOf(side, method)];
      const shared = describe(type, method);
      for (const url of prefixes.flatMap((prefix) => paths.map((path) => joinUrl(prefix, path)))) {
        routes.push(
          ...methods.map((verb) => ({ ...shared, method: verb, url: url.replace(/(.)\/$/, '$1') })),
        );
      }
    }
    return routes;
  },
);
