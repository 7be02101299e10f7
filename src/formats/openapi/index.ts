import { unique } from '../../collections.js';
import type { Format, Reader } from '../../readers/reader.js';
import { httpMethod, methodOf, type Input, type Route } from '../../readers/route.js';
import { parseData } from '../documents.js';
import type { Entry } from '../entry.js';

const deepestReference = 8;

/** Follows `$ref` within the document. */
function resolve(root: Entry, entry: Entry, depth = 0): Entry {
  const reference = entry.get('$ref').text;
  if (!reference?.startsWith('#/') || depth > deepestReference) return entry;
  const keys = reference.slice(2).split('/');
  const target = root.get(...keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')));
  return resolve(root, target, depth + 1);
}

function schemaOf(root: Entry, holder: Entry | undefined): Entry | undefined {
  const body = holder && resolve(root, holder);
  const schema = (body?.get('content').entries[0] ?? body)?.get('schema');
  return schema?.exists ? schema : undefined;
}

function nameOf(schema: Entry | undefined): string | undefined {
  const item = schema?.get('items', '$ref').text?.split('/').at(-1);
  return item ? `${item}[]` : schema?.get('$ref').text?.split('/').at(-1);
}

function fieldsOf(root: Entry, schema: Entry | undefined, depth = 0): Input[] {
  if (!schema?.exists || depth > 3) return [];
  const resolved = resolve(root, schema);
  const required = resolved.get('required').texts;
  const parts = [...resolved.get('allOf').items, resolved.get('items')];
  return [
    ...resolved
      .get('properties')
      .entries.map(({ key }) => ({ name: key, required: required.includes(key) })),
    ...parts.flatMap((part) => fieldsOf(root, part, depth + 1)),
  ];
}

function routeOf(root: Entry, item: Entry, operation: Entry): Route {
  const parameters = [item, operation]
    .flatMap((it) => it.get('parameters').items)
    .map((it) => resolve(root, it));
  const body =
    parameters.find((it) => it.get('in').text === 'body') ?? operation.get('requestBody');
  const responses = operation.get('responses').entries.filter(({ key }) => /^\d/.test(key));
  const successes = responses.filter(({ key }) => key.startsWith('2'));
  const [request, response] = [schemaOf(root, body), schemaOf(root, successes[0])];
  const security = (operation.get('security').exists ? operation : root).get('security').items;
  const inputs = parameters
    .filter((it) => /^(query|header|cookie|formData)$/.test(it.get('in').text ?? ''))
    .map((it) => ({
      name: it.get('name').text ?? '',
      required: it.get('required').value === true,
    }));
  return {
    method: methodOf(operation.key),
    url: item.key,
    line: operation.line,
    handler: operation.get('operationId').text,
    request: nameOf(request),
    response: nameOf(response),
    success: successes.length === 1 ? successes[0]?.key : undefined,
    statuses: responses.map(({ key }) => key),
    guards: unique(security.flatMap((it) => it.entries.map(({ key }) => `security: ${key}`))),
    inputs: [...inputs, ...fieldsOf(root, request)],
    outputs: response && fieldsOf(root, response).map(({ name }) => name),
    deprecated: operation.get('deprecated').value === true,
    described: true,
  };
}

const operations: Reader<Route> = {
  accepts: (path) => /\.(json|ya?ml)$/.test(path),
  hint: /(^|[\s{,])["']?(openapi|swagger)["']?\s*:\s*["']?[23]\./,
  async read({ path, text }) {
    const root = await parseData(path, text);
    return root
      .get('paths')
      .entries.flatMap((item) =>
        item.entries.filter(({ key }) => httpMethod.test(key)).map((it) => routeOf(root, item, it)),
      );
  },
};

export const openApi: Format = { name: 'openapi', readers: { routes: [operations] } };
