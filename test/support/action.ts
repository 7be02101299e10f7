import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { scratchFolder } from './repository.js';

const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const actionManifest = parse(readFileSync(join(projectRoot, 'action.yml'), 'utf8'));

/**
 * Starts the built Action as a runner does: inputs and their defaults from action.yml, the event in
 * a file, and outputs and the summary read back from theirs.
 */
export async function runAction(repo, options) {
  const { hub } = repo;
  const { event, payload = {}, inputs = {}, workspace = scratchFolder() } = options;
  const { node = process.execPath, actionFolder = projectRoot, runId = hub.nextId() } = options;
  const temp = scratchFolder();
  const files = { event: JSON.stringify(payload), output: '', summary: '' };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(temp, name), content);

  const values = { 'github-token': options.token ?? hub.issueToken(), ...inputs };
  const inputVariables = Object.entries(actionManifest.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    String(values[name] ?? input.default ?? ''),
  ]);
  const env = {
    ...process.env,
    ...Object.fromEntries(inputVariables),
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTOR: 'contributor',
    GITHUB_API_URL: hub.apiUrl,
    GITHUB_GRAPHQL_URL: hub.graphqlUrl,
    GITHUB_SERVER_URL: hub.url,
    GITHUB_REPOSITORY: repo.fullName,
    GITHUB_REPOSITORY_ID: String(repo.id),
    GITHUB_RUN_ID: String(runId),
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: join(temp, 'event'),
    GITHUB_OUTPUT: join(temp, 'output'),
    GITHUB_STEP_SUMMARY: join(temp, 'summary'),
    GITHUB_WORKSPACE: workspace,
    RUNNER_TEMP: temp,
    ...(options.artifacts && artifactService(repo, runId)),
    ...options.env,
  };

  const entry = join(actionFolder, actionManifest.runs.main);
  const { code, stdout, stderr } = await new Promise((resolve) => {
    const child = execFile(node, [entry], { cwd: workspace, env }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    options.onStart?.(child);
  });
  const written = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  return {
    code,
    stdout,
    stderr,
    runId,
    outputs: Object.fromEntries([...written].map(([, name, , value]) => [name, value])),
    summary: readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8'),
    /** The workflow commands of one kind: `commands('warning')`. */
    commands: (kind) => stdout.split('\n').filter((line) => line.startsWith(`::${kind}`)),
  };
}

/** Any other server name is taken for GitHub Enterprise Server. Git uses the checkout's origin. */
export function artifactService({ hub, fullName }, runId) {
  const claims = JSON.stringify({ scp: `Actions.Results:${fullName}:${runId}` });
  return {
    GITHUB_SERVER_URL: 'http://github.localhost',
    ACTIONS_RESULTS_URL: hub.url,
    ACTIONS_RUNTIME_TOKEN: `none.${Buffer.from(claims).toString('base64url')}.none`,
  };
}
