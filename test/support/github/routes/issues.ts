import { found, page, Reply, validate, type Route } from '../http.js';

const base = '/repos/:owner/:repo';

function issueOf({ repo, params }) {
  return found(repo.issues.get(Number(params.number)));
}

function inState({ query }, all) {
  const state = query.state ?? 'open';
  return [...all].filter((issue) => state === 'all' || issue.state === state).reverse();
}

/** Tests relate issues by setting `subIssues` or `blockedBy` to a list of numbers. */
function related(field) {
  return (call) =>
    page(
      call,
      (issueOf(call)[field] ?? []).map((number) => call.repo.issues.get(number)),
    );
}

function createPull({ repo, body, actor }) {
  const { head: branch, base: target, title, draft } = body;
  validate(repo.bare.git('for-each-ref', `refs/heads/${branch}`), 'head is invalid');
  const twin = [...repo.issues.values()].some(
    ({ head, state }) => head?.ref === branch && state === 'open',
  );
  validate(!twin, `A pull request already exists for ${branch}`);
  validate(title.length <= 256 && body.body.length <= 65_536, 'Body is too long');
  const fields = { branch, base: target, title, draft, body: body.body, author: actor.login };
  return new Reply(201, repo.openPull(fields));
}

export const routes: Route[] = [
  {
    route: `GET ${base}/issues`,
    needs: 'issues:read',
    handle(call) {
      const { labels, creator } = call.query;
      const matching = inState(call, call.repo.issues.values())
        .filter((issue) => !creator || issue.user.login === creator)
        .filter((issue) => !labels || issue.labels.some(({ name }) => name === labels));
      return page(call, matching);
    },
  },
  {
    route: `POST ${base}/issues`,
    needs: 'issues:write',
    handle: ({ repo, body, actor }) =>
      new Reply(201, repo.openIssue({ ...body, author: actor.login })),
  },
  {
    route: `PATCH ${base}/issues/:number`,
    needs: 'issues:write',
    handle(call) {
      validate((call.body.body ?? '').length <= 65_536, 'Body is too long');
      return Object.assign(issueOf(call), call.body, { updated_at: call.hub.now() });
    },
  },
  {
    route: `GET ${base}/issues/:number/events`,
    needs: 'issues:read',
    handle(call) {
      const { number } = issueOf(call);
      return page(
        call,
        call.repo.events.filter((event) => event.issue_number === number),
      );
    },
  },
  {
    route: `GET ${base}/issues/:number/sub_issues`,
    needs: 'issues:read',
    handle: related('subIssues'),
  },
  {
    route: `GET ${base}/issues/:number/dependencies/blocked_by`,
    needs: 'issues:read',
    handle: related('blockedBy'),
  },
  {
    route: `GET ${base}/pulls`,
    needs: 'pull_requests:read',
    when: ({ query }) => query.head,
    handle(call) {
      const branch = call.query.head.split(':')[1];
      const all = inState(call, call.repo.issues.values());
      return page(
        call,
        all.filter(({ head }) => head?.ref === branch),
      );
    },
  },
  { route: `POST ${base}/pulls`, needs: 'pull_requests:write', handle: createPull },
  {
    route: 'POST /graphql',
    when: ({ body }) => body.query.includes('query IssueEdits'),
    handle({ hub, body, actor }) {
      const { owner, repo, number } = body.variables;
      const {
        edits = [],
        created_at,
        user,
      } = hub.repositories.get(`${owner}/${repo}`).issues.get(number);
      const original = { editedAt: created_at, editor: user };
      const nodes = edits.length > 0 ? [original, ...edits].reverse() : [];
      const issue = {
        createdAt: created_at,
        lastEditedAt: nodes[0]?.editedAt ?? null,
        editor: nodes[0]?.editor ?? null,
        userContentEdits: { totalCount: nodes.length, nodes },
      };
      return { data: { viewer: { login: actor.login }, repository: { issue } } };
    },
  },
];
