import { verify } from 'node:crypto';
import { found, page, Refusal, Reply, validate, type Route } from '../http.js';

/** The registered App, if the request carries a JWT that it signed. */
function appOf({ hub, headers }) {
  const [header, claims, signature = ''] = (headers.authorization ?? '').slice(7).split('.');
  const signed = Buffer.from(`${header}.${claims}`);
  if (
    !hub.app ||
    !verify('sha256', signed, hub.app.publicKey, Buffer.from(signature, 'base64url'))
  ) {
    throw new Refusal(401, 'A JSON web token could not be decoded');
  }
  const { iss, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
  if (Number(iss) !== hub.app.id || exp * 1000 < Date.now()) throw new Refusal(401, 'Bad claims');
  return hub.app;
}

function createToken(call) {
  const { hub, body, params } = call;
  const app = appOf(call);
  const installation = found(app.installations.get(Number(params.id)));
  if (installation.suspended_at) throw new Refusal(403, 'This installation has been suspended');

  const { permissions = installation.permissions, repository_ids: ids } = body;
  for (const [scope, level] of Object.entries(permissions)) {
    validate([level, 'write'].includes(installation.permissions[scope]), `${scope} is not granted`);
  }
  const repositories = installation.repositories.filter(({ id }) => ids?.includes(id) ?? true);
  validate(!ids || repositories.length === ids.length, 'a repository is not accessible');
  const names = repositories.map((repo) => repo.fullName);
  const token = hub.issueToken({ login: app.login, permissions, repositories: names });
  app.issuedTokens.push(token);
  return new Reply(201, {
    token,
    permissions,
    expires_at: new Date(Date.now() + app.tokenSeconds * 1000).toISOString(),
    ...(ids && { repositories }),
  });
}

/** This list pages by cursor, and its ids are too large for a JavaScript number. */
function listDeliveries(call) {
  const size = Math.min(100, Number(call.query.per_page ?? 30));
  const { attempts } = appOf(call);
  const older = attempts.filter(({ id }) => !call.query.cursor || id < BigInt(call.query.cursor));
  const part = older.toReversed().slice(0, size);
  const next = new URL(call.url);
  next.searchParams.set('cursor', String(part.at(-1)?.id));
  const items = part.map(({ id, payload, ...fields }) =>
    JSON.stringify({ ...fields, action: payload.action ?? null }).replace('{', `{"id":${id},`),
  );
  return new Reply(200, Buffer.from(`[${items}]`), {
    'content-type': 'application/json; charset=utf-8',
    ...(older.length > size && { link: `<${next}>; rel="next"` }),
  });
}

export const routes: Route[] = [
  {
    route: 'GET /app',
    needs: 'none',
    handle: (call) => ({ id: appOf(call).id, slug: appOf(call).slug }),
  },
  {
    route: 'GET /app/installations',
    needs: 'none',
    handle(call) {
      const all = [...appOf(call).installations.values()];
      return page(
        call,
        all.map(({ id, suspended_at = null }) => ({ id, suspended_at })),
      );
    },
  },
  {
    route: 'GET /repos/:owner/:repo/installation',
    needs: 'none',
    handle(call) {
      const all = [...appOf(call).installations.values()];
      return { id: found(all.find(({ repositories }) => repositories.includes(call.repo))).id };
    },
  },
  { route: 'POST /app/installations/:id/access_tokens', needs: 'none', handle: createToken },
  {
    route: 'GET /installation/repositories',
    handle(call) {
      const all = call.token.repositories.map((name) => call.hub.repositories.get(name));
      return page(call, all, (repositories) => ({ total_count: all.length, repositories }));
    },
  },
  {
    route: 'GET /repos/:owner/:repo/pulls',
    needs: 'pull_requests:read',
    when: ({ query }) => query.state === 'open' && !query.head && !query.base,
    handle: (call) =>
      page(
        call,
        [...call.repo.issues.values()].filter(({ head, state }) => head && state === 'open'),
      ),
  },
  { route: 'GET /app/hook/deliveries', needs: 'none', handle: listDeliveries },
  {
    route: 'POST /app/hook/deliveries/:id/attempts',
    needs: 'none',
    handle(call) {
      const app = appOf(call);
      const { event, payload, guid } = found(
        app.attempts.find(({ id }) => `${id}` === call.params.id),
      );
      void app.deliver(event, payload, guid);
      return new Reply(202, {});
    },
  },
  {
    route: 'POST /app-manifests/:code/conversions',
    needs: 'none',
    handle({ hub: { app }, params }) {
      found(params.code === app.registrationCode);
      return new Reply(201, {
        id: app.id,
        pem: app.privateKey,
        webhook_secret: app.secret,
        client_id: 'client',
        client_secret: 'unused',
        html_url: `${app.hub.url}/apps/${app.slug}`,
      });
    },
  },
];
