/** Thrown by a route to answer with an error, as GitHub words it. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Returned by a route that needs another status than 200, or headers. */
export class Reply {
  constructor(
    readonly status: number,
    readonly body?: unknown,
    readonly headers: Record<string, string> = {},
  ) {}
}

export interface Route {
  /** `GET /repos/:owner/:repo/pulls/:number`. With `:owner/:repo`, the handler gets `repo`. */
  route: string;
  /** `checks:write`; with several, any one will do. `none` lets the route check the caller itself. */
  needs?: string | string[];
  /** Lets several files share a path, such as `POST /graphql`. */
  when?: (call) => boolean;
  /** Gets `{ hub, repo, params, query, body, headers, token, actor, url }`. */
  handle: (call) => unknown;
}

export function found(value) {
  if (!value) throw new Refusal(404, 'Not Found');
  return value;
}

export function validate(condition, problem) {
  if (!condition) throw new Refusal(422, `Validation Failed: ${problem}`);
}

/** One page of `items`, with the Link header that leads to the next. */
export function page({ url, query }, items, wrap = (part) => part) {
  const size = Math.min(100, Number(query.per_page ?? 30));
  const number = Number(query.page ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(number + 1));
  const headers = number * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return new Reply(200, wrap(items.slice((number - 1) * size, number * size)), headers);
}

export function account(login) {
  return { login, id: login.length, type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function matchRoute(route, method, path) {
  const [wanted, template] = route.split(' ');
  if (wanted !== method) return undefined;
  const match = new RegExp(`^${template.replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`).exec(path);
  if (!match) return undefined;
  const params = Object.entries(match.groups ?? {});
  return Object.fromEntries(params.map(([name, value]) => [name, decodeURIComponent(value)]));
}
