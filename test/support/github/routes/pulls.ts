import { found, page, Refusal, validate, type Route } from '../http.js';

const base = '/repos/:owner/:repo';

function pullOf({ repo, params }) {
  const pull = repo.issues.get(Number(params.number));
  return found(pull?.head && pull);
}

function isInDiff(repo, pull, commit, { path, line }) {
  const diff = repo.bare.git('diff', `refs/heads/${pull.base.ref}...${commit}`, '--', path);
  return [...diff.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))? @@/gm)].some(
    ([, start, length = 1]) => line >= Number(start) && line < Number(start) + Number(length),
  );
}

function threadsOf(repo, number) {
  const comments = repo.reviewComments.filter((comment) => comment.pull_number === number);
  return comments
    .filter((first) => !first.in_reply_to_id)
    .map((first) => ({
      path: first.path,
      isResolved: first.resolved ?? false,
      comments: {
        nodes: comments
          .filter((comment) => comment === first || comment.in_reply_to_id === first.id)
          .map(({ user, body }) => ({ author: { login: user.login.replace('[bot]', '') }, body })),
      },
    }));
}

export const routes: Route[] = [
  { route: `GET ${base}`, handle: ({ repo }) => repo },
  {
    route: 'GET /user',
    handle({ actor }) {
      if (actor.type === 'Bot') throw new Refusal(403, 'Resource not accessible by integration');
      return actor;
    },
  },
  {
    route: `GET ${base}/collaborators/:login/permission`,
    handle({ repo, params }) {
      const role = repo.collaborators.get(params.login) ?? (repo.private ? 'none' : 'read');
      return { permission: { maintain: 'write', triage: 'read' }[role] ?? role, role_name: role };
    },
  },
  {
    route: `GET ${base}/issues/:number`,
    needs: 'issues:read',
    when: ({ path }) => /\d$/.test(path),
    handle: ({ repo, params }) => found(repo.issues.get(Number(params.number))),
  },
  { route: `GET ${base}/pulls/:number`, needs: 'pull_requests:read', handle: pullOf },
  {
    route: `PATCH ${base}/pulls/:number`,
    needs: 'pull_requests:write',
    handle(call) {
      const { base: branch, ...fields } = call.body;
      validate((fields.body ?? '').length <= 65_536, 'Body is too long');
      if (branch) pullOf(call).base.ref = branch;
      return Object.assign(pullOf(call), fields, { updated_at: call.hub.now() });
    },
  },
  {
    route: `GET ${base}/pulls/:number/comments`,
    needs: 'pull_requests:read',
    handle(call) {
      const { number } = pullOf(call);
      const comments = call.repo.reviewComments.filter(({ pull_number }) => pull_number === number);
      return page(call, comments);
    },
  },
  {
    route: `POST ${base}/pulls/:number/reviews`,
    needs: 'pull_requests:write',
    handle(call) {
      const { hub, repo, actor } = call;
      const pull = pullOf(call);
      const { comments = [], commit_id = pull.head.sha, event, body } = call.body;
      validate(event !== 'COMMENT' || body, 'a review that comments needs a body');
      for (const comment of comments) {
        validate(isInDiff(repo, pull, commit_id, comment), 'Line could not be resolved');
        validate(comment.body.length <= 65_536, 'Body is too long');
      }
      for (const comment of comments) {
        repo.reviewComment(pull.number, { ...comment, commit_id, author: actor.login });
      }
      repo.reviews.push({ id: hub.nextId(), pull_number: pull.number, event, body, commit_id });
      return repo.reviews.at(-1);
    },
  },
  {
    route: 'POST /graphql',
    when: ({ body }) => body.query.includes('query PullContext'),
    handle({ hub, body, actor }) {
      const { owner, repo: name, number } = body.variables;
      const repo = hub.repositories.get(`${owner}/${name}`);
      const pull = repo.issues.get(number);
      const closing = [...(pull.body ?? '').matchAll(/\b(?:close|fixe?|resolve)[sd]? #(\d+)/gi)]
        .flatMap(([, named]) => repo.issues.get(Number(named)) ?? [])
        .map((issue) => ({ ...issue, repository: { nameWithOwner: repo.fullName } }));
      const named = [...body.query.matchAll(/(\w+): issueOrPullRequest\(number: (\d+)\)/g)].map(
        ([, alias, wanted]) => [alias, repo.issues.get(Number(wanted)) ?? null],
      );
      const pullRequest = {
        closingIssuesReferences: { nodes: closing },
        reviewThreads: { nodes: threadsOf(repo, number) },
      };
      const repository = { pullRequest, ...Object.fromEntries(named) };
      return { data: { viewer: { login: actor.login }, repository } };
    },
  },
];
