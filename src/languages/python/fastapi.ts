import type { Input, Route } from '../../readers/route.js';
import { oneLine } from '../../readers/written.js';
import { follow } from '../program/follow.js';
import { statusesIn, statusOf } from '../program/handlers.js';
import type { Side } from '../program/side.js';
import { isTrue, itemsOf, literalOf, optionOf, termsIn, type Term } from '../program/term.js';

const injectors = /^(Depends|Security)$/;
const markers = /^(Query|Header|Cookie|Form|File|Body|Path)$/;
const plainType =
  /^(Optional\[|Annotated\[\s*)*(str|int|float|bool|(uuid\.)?UUID|(datetime\.)?date(time)?|EmailStr|Literal|Decimal)\b/;
const frameworkType = /\b(Request|Response|BackgroundTasks|WebSocket|SecurityScopes)\b/;

function dependencyName(call: Term): string {
  const [target] = call.items;
  // Guards are compared by name, so neither quotes nor a wrapped dictionary may change it.
  return oneLine(target?.source ?? '')
    .replaceAll('"', "'")
    .replace(/(?<=\{) | (?=\})/g, '');
}

/** The `dependencies=[Depends(…)]` of a router, mount or route. */
export function dependenciesOf(call: Term): string[] {
  return itemsOf(optionOf(call, 'dependencies')).map((it) => dependencyName(it) || it.source);
}

/** The `Depends(…)` or `Query(…)` of a parameter: its default, or inside its type or type alias. */
async function markerOf(side: Side, parameter: Term): Promise<Term | undefined> {
  const [type] = parameter.items;
  const alias = type && ['name', 'member'].includes(type.kind) ? await follow(side, type) : type;
  const terms = [parameter.value, alias].flatMap((it) =>
    it && it.kind !== 'class' ? termsIn(it) : [],
  );
  return terms.find(
    (it) => it.kind === 'call' && (injectors.test(it.name) || markers.test(it.name)),
  );
}

function inputOf(parameter: Term, marker: Term | undefined): Input {
  const { name, value } = parameter;
  const fallback =
    value && value === marker
      ? (optionOf(marker, 'default', 'default_factory') ?? marker.items[0])
      : value;
  return {
    name: literalOf(optionOf(marker, 'alias')) ?? name,
    required: !fallback || fallback.source === '...',
  };
}

function isSentByCaller({ name, type = '', source }: Term): boolean {
  return /^\w/.test(source) && name !== 'self' && !frameworkType.test(type);
}

/** What FastAPI derives from a handler's decorator and signature. */
export async function describeOperation(side: Side, decorator: Term, handler: Term, url: string) {
  const guards = dependenciesOf(decorator);
  const inputs: Input[] = [];
  let request: string | undefined;
  for (const parameter of handler.parameters) {
    const { name, type = 'str' } = parameter;
    const marker = await markerOf(side, parameter);
    if (marker && injectors.test(marker.name)) guards.push(dependencyName(marker));
    else if (!isSentByCaller(parameter) || new RegExp(`\\{${name}[:}]`).test(url)) continue;
    else if (marker || plainType.test(type)) inputs.push(inputOf(parameter, marker));
    else request ??= oneLine(type);
  }

  const success = statusOf(optionOf(decorator, 'status_code')) ?? '200';
  const response = optionOf(decorator, 'response_model')?.source ?? handler.type;
  return {
    request,
    response: response && !/^(Any|None)$/.test(response) ? oneLine(response) : undefined,
    success,
    statuses: statusesIn(
      handler,
      success,
      ...(optionOf(decorator, 'responses')?.named.keys() ?? []),
    ),
    guards: guards.filter(Boolean),
    inputs,
    pathTypes: [...url.matchAll(/\{(\w+)/g)].map(([, name = '']) => {
      const type = handler.parameters.find((it) => it.name === name)?.type;
      return {
        name,
        type: /^(?:Annotated\[\s*)?(?:uuid\.)?(str|int|float|UUID)\b/.exec(type ?? '')?.[1],
      };
    }),
    deprecated: isTrue(optionOf(decorator, 'deprecated')),
  } satisfies Partial<Route>;
}
