import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { createGitHub } from '../../../src/github/client.js';
import { scratchFolder, type Files } from '../repository.js';
import { runGitBackend } from './git-backend.js';
import { HostedRepository } from './hosted-repository.js';
import { account, found, matchRoute, Refusal, Reply } from './http.js';

const scopes = ['actions', 'checks', 'contents', 'issues', 'pull_requests'];
export const readOnly = Object.fromEntries(scopes.map((scope) => [scope, 'read']));
export const readWrite = Object.fromEntries(scopes.map((scope) => [scope, 'write']));

export interface Fault {
  /** Tested against `POST /repos/acme/shop/issues/1/comments`, or given the logged request. */
  on: RegExp | ((request) => boolean);
  times?: number;
  /** Runs first: a place to push a commit or hold the request. Alone, it is no failure. */
  before?: (request) => unknown;
  status?: number;
  message?: string;
  headers?: Record<string, string>;
  /** Carry the request out, and fail all the same. */
  after?: boolean;
  /** Close the connection without an answer. */
  drop?: boolean;
}

/** GitHub on loopback. Every file in routes/ that exports `routes` adds endpoints. */
export class StandInGitHub {
  root = scratchFolder();
  repositories = new Map();
  tokens = new Map();
  /** API requests as `{ method, path, query, body, login, status }`. Git's are in `gitRequests`. */
  requests = [];
  gitRequests = [];
  routes = [];
  #faults = [];
  #id = 1000;
  #clock = 0;
  #server = createServer((request, response) => {
    this.#serve(request, response).catch((error) => response.writeHead(500).end(error.stack));
  });

  /** `enterprise` puts the API under /api/v3; `graphql: false` answers 404 there. */
  async start({ enterprise = false, graphql = true } = {}) {
    for (const file of readdirSync(fileURLToPath(new URL('routes', import.meta.url))).sort()) {
      this.routes.push(...(await import(`./routes/${file}`)).routes);
    }
    if (!graphql) this.routes = this.routes.filter(({ route }) => route !== 'POST /graphql');
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.enterprise = enterprise;
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
    this.apiUrl = enterprise ? `${this.url}/api/v3` : this.url;
    this.graphqlUrl = enterprise ? `${this.url}/api/graphql` : `${this.url}/graphql`;
    return this;
  }

  async close() {
    this.#server.closeAllConnections();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  nextId() {
    return ++this.#id;
  }

  /** In whole seconds like GitHub's, but never the same twice. */
  now() {
    this.#clock = Math.max(this.#clock + 1, Math.floor(Date.now() / 1000));
    return new Date(this.#clock * 1000).toISOString().replace('.000', '');
  }

  createRepository(files: Files, { name = `acme/shop-${this.nextId()}`, ...options } = {}) {
    this.repositories.set(name, new HostedRepository(this, name, files, options));
    return this.repositories.get(name);
  }

  /** `repositories` narrows it to those full names. Delete it from `tokens` to expire it. */
  issueToken({ login = 'github-actions[bot]', permissions = readWrite, ...more } = {}) {
    const token = `stand-in-${randomBytes(12).toString('hex')}`;
    this.tokens.set(token, { login, permissions: { metadata: 'read', ...permissions }, ...more });
    return token;
  }

  /** The product's client for `repo`, with retries that do not wait. */
  client(repo, options = {}) {
    return createGitHub({
      apiUrl: this.apiUrl,
      repository: repo.fullName,
      token: this.issueToken({ login: options.login }),
      patience: { sleep: async () => undefined },
      ...options,
    });
  }

  inject(fault: Fault) {
    this.#faults.push({ times: 1, ...fault });
  }

  /** Forgets the logged requests and any faults that are left. */
  reset() {
    this.requests.length = this.gitRequests.length = this.#faults.length = 0;
  }

  /** The successful requests that changed something, as `METHOD path`. */
  writes() {
    return this.requests
      .filter(({ method, path, status }) => method !== 'GET' && path !== '/graphql' && status < 300)
      .map(({ method, path }) => `${method} ${path}`);
  }

  async #serve(request, response) {
    const url = new URL(request.url, this.url);
    const input = await buffer(request);
    const token = this.tokens.get(secretOf(request.headers.authorization));
    const git = /^\/([^/]+\/[^/]+?)(?:\.git)?\/(?:info\/refs|git-\w+-pack)$/.exec(url.pathname);
    const isJson = !git && /^\s*[[{]/.test(input.subarray(0, 16).toString());
    const entry = {
      method: request.method,
      path: this.enterprise ? url.pathname.replace(/^\/api(\/v3)?/, '') : url.pathname,
      query: Object.fromEntries(url.searchParams),
      body: isJson ? JSON.parse(input.toString()) : undefined,
      login: token?.login,
      ...(git && { authorization: request.headers.authorization }),
    };
    (git ? this.gitRequests : this.requests).push(entry);

    const fault = this.#takeFault(entry);
    await fault?.before?.(entry);
    const fails = fault?.status !== undefined || fault?.drop;
    let reply;
    if (!fails || fault.after) {
      const call = { ...entry, hub: this, url, input, token, headers: request.headers };
      reply = await (git ? this.#serveGit(git[1], call) : this.#serveApi(call)).catch(refusalReply);
    }
    if (fault?.drop) return response.destroy();
    if (fails)
      reply = new Reply(fault.status, { message: fault.message ?? 'Fault' }, fault.headers);

    entry.status = reply.status;
    const raw = Buffer.isBuffer(reply.body);
    const type = raw ? {} : { 'content-type': 'application/json; charset=utf-8' };
    response.writeHead(reply.status, { ...type, ...reply.headers });
    response.end(raw ? reply.body : JSON.stringify(reply.body));
  }

  #takeFault(entry) {
    const line = `${entry.method} ${entry.path}`;
    const fault = this.#faults.find(
      ({ on, times }) => times > 0 && (typeof on === 'function' ? on(entry) : on.test(line)),
    );
    if (fault) fault.times--;
    return fault;
  }

  async #serveApi(call) {
    for (const { route, needs, when, handle } of this.routes) {
      const params = matchRoute(route, call.method, call.path);
      if (!params || (when && !when(call))) continue;
      const repo = params.repo && found(this.repositories.get(`${params.owner}/${params.repo}`));
      if (needs !== 'none') {
        found(call.url.href.startsWith(this.apiUrl) || call.url.href === this.graphqlUrl);
        authorise(call, repo, [needs ?? 'metadata:read'].flat());
      }
      const actor = call.token && account(call.token.login);
      const result = await handle({ ...call, body: call.body ?? {}, repo, params, actor });
      return result instanceof Reply ? result : new Reply(result === undefined ? 204 : 200, result);
    }
    throw new Refusal(404, 'Not Found');
  }

  async #serveGit(name, call) {
    const repo = found(this.repositories.get(name));
    const pushing = call.url.href.endsWith('git-receive-pack');
    if (!call.token && (pushing || repo.private || call.headers.authorization)) {
      return new Reply(401, {}, { 'www-authenticate': 'Basic realm="GitHub"' });
    }
    authorise(call, repo, [pushing ? 'contents:write' : 'contents:read']);
    const { status, body, headers } = await runGitBackend(this.root, call, call.url, call.input);
    if (pushing && call.method === 'POST') repo.sync();
    return new Reply(status, body, headers);
  }
}

export function startGitHub(options?) {
  return new StandInGitHub().start(options);
}

function secretOf(authorization = '') {
  const [scheme, value = ''] = authorization.split(' ');
  return /basic/i.test(scheme) ? Buffer.from(value, 'base64').toString().split(':')[1] : value;
}

function authorise({ token, headers }, repo, needs) {
  if (headers.authorization && !token) throw new Refusal(401, 'Bad credentials');
  const reading = needs.some((need) => need.endsWith(':read'));
  if (reading && repo && !repo.private) return;
  if (!token)
    throw reading && repo
      ? new Refusal(404, 'Not Found')
      : new Refusal(401, 'Requires authentication');
  found(!repo || !token.repositories || token.repositories.includes(repo.fullName));
  const granted = needs.some((need) => {
    const [scope, level] = need.split(':');
    return [level, 'write'].includes(token.permissions[scope]);
  });
  if (!granted) throw new Refusal(403, 'Resource not accessible by integration');
}

function refusalReply(error) {
  if (error instanceof Refusal) return new Reply(error.status, { message: error.message });
  throw error;
}
