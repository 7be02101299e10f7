import { found, page, Refusal, Reply, validate, type Route } from '../http.js';

const base = '/repos/:owner/:repo';

function appOf({ actor }) {
  if (actor.type !== 'Bot') throw new Refusal(403, 'You must authenticate via a GitHub App.');
  return { slug: actor.login.replace('[bot]', '') };
}

function checkOutput(output) {
  if (!output) return;
  const { title, summary, text = '', annotations = [] } = output;
  validate(title && typeof summary === 'string', 'output needs a title and a summary');
  for (const part of [summary, text]) {
    validate(Buffer.byteLength(part) <= 65_535, 'Only 65535 characters are allowed');
  }
  validate(annotations.length <= 50, 'No more than 50 annotations are allowed');
  for (const { path, start_line, annotation_level, message, title = '' } of annotations) {
    validate(path && message && start_line >= 1, 'an annotation is incomplete');
    validate(['notice', 'warning', 'failure'].includes(annotation_level), 'unknown level');
    validate(title.length <= 255 && Buffer.byteLength(message) <= 65_536, 'annotation too long');
  }
}

function apply(run, { output, ...fields }) {
  checkOutput(output);
  const { annotations = [], ...text } = output ?? {};
  run.annotations.push(...annotations);
  run.output = { ...run.output, ...text, annotations_count: run.annotations.length };
  return Object.assign(run, fields, fields.conclusion && { status: 'completed' });
}

function runOf({ repo, params }) {
  return found(repo.checks.find(({ id }) => id === Number(params.id)));
}

export const routes: Route[] = [
  {
    route: `POST ${base}/check-runs`,
    needs: 'checks:write',
    handle(call) {
      const { hub, repo, body } = call;
      validate(body.name && /^[0-9a-f]{40}$/.test(body.head_sha), 'name and head_sha are needed');
      const id = hub.nextId();
      const blank = { id, status: 'queued', conclusion: null, external_id: '', annotations: [] };
      const run = apply({ ...blank, app: appOf(call), html_url: `${repo.url}/runs/${id}` }, body);
      repo.checks.push(run);
      return new Reply(201, run);
    },
  },
  { route: `GET ${base}/check-runs/:id`, needs: 'checks:read', handle: runOf },
  {
    route: `PATCH ${base}/check-runs/:id`,
    needs: 'checks:write',
    handle(call) {
      const run = runOf(call);
      if (run.app.slug !== appOf(call).slug) throw new Refusal(403, 'Invalid app_id');
      return apply(run, call.body);
    },
  },
  {
    route: `GET ${base}/commits/:ref/check-runs`,
    needs: 'checks:read',
    handle(call) {
      const { repo, params, query } = call;
      const runs = repo.checks.filter(
        ({ head_sha, name }) => head_sha === params.ref && name === (query.check_name ?? name),
      );
      return page(call, runs.toReversed(), (part) => ({
        total_count: runs.length,
        check_runs: part,
      }));
    },
  },
];
