import { found, page, Refusal, Reply, validate, type Route } from '../http.js';

const base = '/repos/:owner/:repo';
const needs = ['issues:write', 'pull_requests:write'];

function checkLabel({ name, color = 'ededed', description }) {
  validate(name.length > 0 && name.length <= 50, 'name is too long (maximum is 50 characters)');
  validate(/^[0-9a-f]{6}$/i.test(color), 'color is invalid');
  validate((description ?? '').length <= 100, 'description is too long');
}

function requireCreator(token) {
  if (token.permissions.issues === 'write') return;
  throw new Refusal(403, 'You do not have permission to create labels on this repository.');
}

export const routes: Route[] = [
  { route: `GET ${base}/labels`, handle: (call) => page(call, call.repo.labels) },
  {
    route: `POST ${base}/labels`,
    needs,
    handle({ repo, body, token }) {
      requireCreator(token);
      checkLabel(body);
      validate(!repo.findLabel(body.name), 'already_exists');
      repo.labels.push({ color: 'ededed', description: null, ...body });
      return new Reply(201, repo.labels.at(-1));
    },
  },
  {
    route: `PATCH ${base}/labels/:name`,
    needs,
    handle({ repo, params, body }) {
      checkLabel({ name: params.name, ...body });
      return Object.assign(found(repo.findLabel(params.name)), body);
    },
  },
  {
    route: `POST ${base}/issues/:number/labels`,
    needs,
    handle({ repo, params, body, actor, token }) {
      const issue = found(repo.issues.get(Number(params.number)));
      for (const name of body.labels) checkLabel({ name });
      if (!body.labels.every((name) => repo.findLabel(name))) requireCreator(token);
      for (const name of body.labels) repo.addLabel(issue.number, name, actor.login);
      return issue.labels;
    },
  },
  {
    route: `DELETE ${base}/issues/:number/labels/:name`,
    needs,
    handle({ repo, params, actor }) {
      const issue = found(repo.issues.get(Number(params.number)));
      found(repo.removeLabel(issue.number, params.name, actor.login));
      return issue.labels;
    },
  },
];
