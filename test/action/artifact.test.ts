import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { strFromU8, unzipSync } from 'fflate';
import { uploadArtifact } from '../../action/artifact-service.js';
import { artifactService } from '../support/action.js';
import { projectRoot } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { TestRepository } from '../support/repository.js';

const files = [{ name: 'report.json', content: '{"size":"größer"}' }];
let hub, repo, variables, service;

beforeAll(async () => (hub = await startGitHub()));
beforeEach(() => {
  hub.reset();
  repo = hub.createRepository({});
  variables = artifactService(repo, 7);
  service = { url: variables.ACTIONS_RESULTS_URL, token: variables.ACTIONS_RUNTIME_TOKEN };
});
afterAll(() => hub.close());

/** Takes the upload off the stand-in. Its size and hash are checked here, as they differ by zipper. */
function takeUpload() {
  const [{ zip }] = repo.artifacts.splice(0);
  const last = hub.requests.at(-1);
  const { size, hash, ...rest } = last.body;
  const digest = createHash('sha256').update(zip).digest('hex');
  expect([size, hash]).toEqual([`${zip.length}`, `sha256:${digest}`]);
  last.body = rest;
  const requests = hub.requests
    .splice(0)
    .map(({ method, path, query, body }) => [method, path.replace(/\d+$/, ''), query.comp, body]);
  return { requests, content: strFromU8(unzipSync(zip)['report.json']) };
}

it("makes the same requests as GitHub's own client", async () => {
  const { dir } = new TestRepository().write({ 'report.json': files[0].content });
  const script = `import client from '@actions/artifact';
    await client.uploadArtifact('report', [process.argv[1] + '/report.json'], process.argv[1]);`;
  const options = { cwd: projectRoot, env: { ...process.env, ...variables } };
  await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, dir], options);
  const theirs = takeUpload();

  await uploadArtifact(service, 'report', files);
  expect(takeUpload()).toEqual(theirs);
  expect(theirs.requests).toHaveLength(4);
});

it('tries again after an outage, and gives the cause of a refusal', async () => {
  hub.inject({ on: /CreateArtifact/, status: 503, headers: { 'retry-after': '0' } });
  await uploadArtifact(service, 'report', files);
  await expect(uploadArtifact(service, 'report', files)).rejects.toThrow(
    'HTTP 409: an artifact with this name already exists',
  );
  expect(repo.artifacts).toHaveLength(1);
});
