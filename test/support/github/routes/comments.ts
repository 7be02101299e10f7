import { found, page, Refusal, Reply, validate, type Route } from '../http.js';

const issues = '/repos/:owner/:repo/issues';
const reading = ['issues:read', 'pull_requests:read'];
const writing = ['issues:write', 'pull_requests:write'];

function checkBody({ body }) {
  validate(typeof body === 'string' && body.trim() !== '', 'Body cannot be blank');
  validate(body.length <= 65_536, 'Body is too long (maximum is 65536 characters)');
}

function commentOf({ repo, params }) {
  return found(repo.comments.find(({ id }) => id === Number(params.id)));
}

export const routes: Route[] = [
  {
    route: `GET ${issues}/:number/comments`,
    needs: reading,
    handle: (call) => page(call, call.repo.commentsOn(Number(call.params.number))),
  },
  {
    route: `POST ${issues}/:number/comments`,
    needs: writing,
    handle({ repo, params, body, actor }) {
      const issue = found(repo.issues.get(Number(params.number)));
      if (issue.locked) throw new Refusal(403, 'Unable to create comment because issue is locked.');
      checkBody(body);
      return new Reply(201, repo.comment(issue.number, body.body, actor.login));
    },
  },
  { route: `GET ${issues}/comments/:id`, needs: reading, handle: commentOf },
  {
    // As on GitHub, write access is enough to edit anybody's comment.
    route: `PATCH ${issues}/comments/:id`,
    needs: writing,
    handle(call) {
      checkBody(call.body);
      return Object.assign(commentOf(call), { body: call.body.body, updated_at: call.hub.now() });
    },
  },
  {
    route: `DELETE ${issues}/comments/:id`,
    needs: writing,
    handle(call) {
      call.repo.comments.splice(call.repo.comments.indexOf(commentOf(call)), 1);
    },
  },
  {
    route: `POST ${issues}/comments/:id/reactions`,
    needs: writing,
    handle(call) {
      const { reacted } = commentOf(call);
      const { content } = call.body;
      if (reacted.includes(content)) return { content };
      reacted.push(content);
      return new Reply(201, { content });
    },
  },
];
