// npx tsx bench/app-openapi.ts API.json
// API.json is generated/api.github.com.json of the package @octokit/openapi. The App is taken
// through every event and command, and each request that it sent is checked against that file.
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { AppApi } from '../src/github/app-api.js';
import { startApp, until } from '../test/support/app/app-process.js';
import { registerApp } from '../test/support/app/registered-app.js';
import { startGitHub } from '../test/support/github/server.js';
import setUp from '../test/support/global-setup.js';
import tearDown from '../test/support/global-teardown.js';
import { lines } from '../test/support/repository.js';

const [file] = process.argv.slice(2);
if (!file) throw new Error("Name GitHub's OpenAPI description.");
const description = JSON.parse(readFileSync(file, 'utf8'));

const commands = [
  'help',
  'review',
  'spec C',
  'impact',
  'analysis',
  'explain',
  'docs',
  'docs fix',
  'record',
];

async function exercise(hub) {
  const app = registerApp(hub);
  const guide = '# Guide\n\nSee [the set-up](setup.md).\n';
  const repo = hub.createRepository({
    'src/cart.ts': lines(20),
    'docs/guide.md': guide,
    'docs/setup.md': '# Set-up\n',
  });
  app.install(repo);
  const broken = Array.from({ length: 60 }, (_, index) => `[${index}](absent-${index}.md)\n\n`);
  const pull = repo.openPull({
    files: { 'docs/guide.md': `${guide}\n[Again](Setup.md)\n\n${broken.join('')}` },
  });
  await app.send(repo, 'pull_request.opened', { pull_request: pull });

  const server = await startApp(app, { env: { SOUNDING_PUBLIC_URL: 'https://sounding.example' } });
  async function send(name, fields) {
    await app.send(repo, name, fields);
    await server.idle();
  }
  try {
    await until('the missed delivery is back', () => app.attempts.length > 1);
    await server.idle();
    repo.push(pull.number, {
      'src/auth/session.ts': lines(600),
      'migrations/1.sql': 'DROP TABLE a;\n',
    });
    // A twin, as two racing runs would leave.
    repo.comment(pull.number, repo.comments[0].body, app.login);
    hub.inject({ on: /^PATCH .*check-runs/, status: 502, after: true });
    await send('pull_request.synchronize', { pull_request: pull });
    await send('check_run.rerequested', { check_run: { head_sha: pull.head.sha } });
    const group = { head_sha: pull.head.sha, base_sha: pull.base.sha, base_ref: 'refs/heads/main' };
    await send('merge_group.checks_requested', { merge_group: group });
    for (const command of commands) {
      const comment = repo.comment(pull.number, `/sounding ${command}`);
      await send('issue_comment.created', { issue: pull, comment });
    }
    const api = new AppApi(hub.apiUrl, async () => app.signJwt());
    for (const installation of await api.installations()) await api.repositoriesOf(installation);
    return server.logs.filter((line) => line.outcome && line.outcome !== 'done');
  } finally {
    await server.stop();
  }
}

/** Inlines references, and refuses the properties that GitHub would silently ignore. */
function strict(schema, closed = true) {
  if (Array.isArray(schema)) return schema.map((part) => strict(part, closed));
  if (typeof schema !== 'object' || schema === null) return schema;
  if (schema.$ref) {
    const steps = schema.$ref.split('/').slice(1);
    return strict(
      steps.reduce((node, step) => node[step], description),
      closed,
    );
  }
  const { nullable, discriminator, example, examples, ...rest } = schema;
  const entries = Object.entries(rest).map(([key, value]) => [
    key,
    strict(value, !/Of$/.test(key)),
  ]);
  const result = Object.fromEntries(entries);
  if (closed && result.type === 'object' && result.properties)
    result.additionalProperties ??= false;
  return nullable ? { anyOf: [result, { type: 'null' }] } : result;
}

const operations = Object.entries(description.paths)
  .sort(([a], [b]) => a.split('{').length - b.split('{').length)
  .flatMap(([template, methods]) => {
    const pattern = new RegExp(`^${template.replace(/\{([\w-]+)\}/g, '([^/]+)')}$`);
    const names = [...template.matchAll(/\{([\w-]+)\}/g)].map(([, name]) => name);
    return Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method,
      pattern,
      names,
    }));
  });

const options = { strict: false, validateFormats: false, allErrors: true };
const forBodies = new Ajv(options);
const forParameters = new Ajv({ ...options, coerceTypes: true });

function faultsOf({ path, query, body }, operation): string[] {
  const values = operation.pattern.exec(path).slice(1).map(decodeURIComponent);
  const given = {
    ...Object.fromEntries(operation.names.map((name, at) => [name, values[at]])),
    ...query,
  };
  const parameters = strict(operation.parameters ?? []);
  const allowed = {
    type: 'object',
    additionalProperties: false,
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  const faults = forParameters.validate(allowed, given) ? [] : [forParameters.errorsText()];
  const schema = operation.requestBody?.content['application/json']?.schema;
  if (body !== undefined || operation.requestBody?.required) {
    if (!forBodies.validate(schema ? strict(schema) : false, body))
      faults.push(forBodies.errorsText());
  }
  return faults;
}

setUp();
const hub = await startGitHub();
try {
  const faults = (await exercise(hub)).map((line) => `a ${line.kind} job failed: ${line.reason}`);
  const requests = hub.requests.filter(({ path }) => path !== '/graphql');
  const seen = new Set<string>();
  for (const request of requests) {
    const { method, path } = request;
    const operation = operations.find(
      (one) => one.method === method.toLowerCase() && one.pattern.test(path),
    );
    const found = operation ? faultsOf(request, operation) : ['no such operation'];
    faults.push(...found.map((fault) => `${method} ${path}: ${fault}`));
    if (operation) seen.add(operation.operationId);
  }

  const create = operations.find(({ operationId }) => operationId === 'issues/create-comment');
  const misspelt = { path: '/repos/a/b/issues/1/comments', query: {}, body: { body: '', bdy: '' } };
  if (faultsOf(misspelt, create).length === 0) faults.push('the check lets a misspelt field pass');

  console.log({ requests: requests.length, operations: [...seen].sort(), faults });
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  await hub.close();
  tearDown();
}
