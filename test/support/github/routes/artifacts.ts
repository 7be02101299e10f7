import { found, Reply, type Route } from '../http.js';

const service = 'POST /twirp/github.actions.results.api.v1.ArtifactService';
const actions = '/repos/:owner/:repo/actions';

function artifactOf({ hub, params }) {
  const all = [...hub.repositories.values()].flatMap((repo) => repo.artifacts);
  return found(all.find(({ id }) => id === Number(params.id)));
}

/** The runner's upload service takes its ids from the runtime token; ours hold a repository and a run. */
export const routes: Route[] = [
  {
    route: `${service}/CreateArtifact`,
    needs: 'none',
    handle({ hub, body }) {
      const id = hub.nextId();
      const runId = Number(body.workflow_job_run_backend_id);
      const { artifacts } = hub.repositories.get(body.workflow_run_backend_id);
      if (artifacts.some((other) => other.runId === runId && other.name === body.name)) {
        return new Reply(409, { msg: 'an artifact with this name already exists' });
      }
      artifacts.push({ id, runId, name: body.name, zip: Buffer.alloc(0) });
      return { ok: true, signed_upload_url: `${hub.url}/storage/artifacts/${id}` };
    },
  },
  {
    route: 'PUT /storage/artifacts/:id',
    needs: 'none',
    handle(call) {
      const artifact = artifactOf(call);
      if (call.query.comp === 'block') artifact.zip = Buffer.concat([artifact.zip, call.input]);
      return new Reply(201, Buffer.alloc(0));
    },
  },
  {
    route: `${service}/FinalizeArtifact`,
    needs: 'none',
    handle: ({ hub }) => ({ ok: true, artifact_id: String(hub.nextId()) }),
  },
  {
    route: `GET ${actions}/runs/:run/artifacts`,
    needs: 'actions:read',
    handle({ repo, params }) {
      const artifacts = repo.artifacts
        .filter(({ runId }) => runId === Number(params.run))
        .map(({ id, name, zip }) => ({ id, name, expired: false, size_in_bytes: zip.length }));
      return { total_count: artifacts.length, artifacts };
    },
  },
  {
    route: `GET ${actions}/artifacts/:id/zip`,
    needs: 'actions:read',
    handle: ({ hub, params }) =>
      new Reply(302, {}, { location: `${hub.url}/storage/artifacts/${params.id}` }),
  },
  {
    route: 'GET /storage/artifacts/:id',
    needs: 'none',
    handle: (call) => new Reply(200, artifactOf(call).zip, { 'content-type': 'application/zip' }),
  },
];
