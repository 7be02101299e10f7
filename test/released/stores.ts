// How the release was made to write its settings, plan file and state branch, and how each is read.
import { createRepository, lines, scratchFolder, TestRepository } from '../support/repository.js';
import { printed, type Product } from './product.js';

const settingsPath = '.github/sounding.yml';
const planPath = '.step/st-plan.jsonl';

export async function writeSettings(product: Product) {
  const repository = createRepository({ 'README.md': '# Ferry\n' });
  await printed(product, repository.dir, ['init']);
  return repository.read(settingsPath);
}

/** The parts of a report that settings decide. */
export async function readSettings(product: Product, settings) {
  const repository = createRepository({ [settingsPath]: settings, 'README.md': '# Ferry\n' });
  repository.commit({
    'src/fares/fare.ts': lines(30),
    'src/auth/login.ts': lines(2),
    'made/table.ts': lines(9),
    'docs/guide.md': '# Guide\n\nBuy an e-ticket. See the [terms](terms.md).\n',
  });
  const args = ['analyze', 'HEAD~1..HEAD', '--format', 'json'];
  const { files, risk, docs, skipped } = JSON.parse(await printed(product, repository.dir, args));
  return {
    files: files.map(({ path, kind, component, layer }) => [path, kind, component, layer].join()),
    risk: [risk.path, risk.layers, risk.magnitude, risk.level],
    docs: docs.findings.map(({ rule, severity }) => `${rule} ${severity}`),
    skipped,
  };
}

export async function writePlan(product: Product) {
  const folder = new TestRepository();
  const steps = [
    'add --id db --step Index --scope db/** --validation true --priority high',
    'add --id api --step Query --scope api/** --deps db --notes Paged',
    'add --id ui --step Show --scope ui/** --deps api:needs-data',
    'add --id later --step Tidy --backlog-only',
    'add-comment --id api --text Careful --author ada',
    'claim --ids db --executor mesh --owner ada',
    'set-runtime --id db --substrate local --thread-id t1',
    'set-proof --id db --proof-state pass --command true',
    'release --id db --reason done',
    'claim --ids api --executor mesh --owner ada',
  ];
  for (const step of steps) {
    await printed(product, folder.dir, ['st', ...step.split(' ')], { env: { USER: 'ada' } });
  }
  return folder.read(planPath);
}

/** The plan as it was stored, and its items' states after one more change. */
export async function readPlan(product: Product, plan) {
  const { dir } = new TestRepository(scratchFolder()).write({ [planPath]: plan });
  function st(...args) {
    return printed(product, dir, ['st', ...args]);
  }
  const stored = JSON.parse(await st('export'));
  await st('reclaim-stale', '--now', '2100-01-01T00:00:00Z');
  await st('doctor');
  const { items } = JSON.parse(await st('export'));
  return { stored, reclaimed: items.map(({ id, status }) => `${id} ${status}`) };
}

const agent = `cat >/dev/null; mkdir -p notes; echo done > "notes/$SOUNDING_UNIT_ID.md"
printf '{"id":"%s","decision":"accept","proof_status":"pass"}' "$SOUNDING_UNIT_ID" > "$SOUNDING_RESULT_FILE"`;

/** Three labelled issues: one whose proof passes, one whose proof fails, and one that waits. */
function openBacklog(hub) {
  const settings = 'waves: { pipeline: lean, maxAttempts: 1, dashboard: false }\n';
  const repo = hub.createRepository({ [settingsPath]: settings }, { name: 'ferry/backlog' });
  for (const [index, [proof, more]] of [['true'], ['false'], ['true', 'Depends on #1']].entries()) {
    const scope = `notes/issue-${index + 1}.md`;
    const body = `### Objective\n\nWrite a note. ${more ?? ''}\n\n### Scope\n\n${scope}\n\n### Proof\n\n\`${proof}\``;
    repo.openIssue({ title: `Write ${scope}`, body, labels: ['sounding:ready'] });
  }
  return repo;
}

function waves(product, repo, ...args) {
  const env = {
    GITHUB_API_URL: repo.hub.apiUrl,
    GITHUB_REPOSITORY: repo.fullName,
    GITHUB_TOKEN: repo.hub.issueToken(),
  };
  return printed(product, repo.checkout().dir, ['waves', ...args], { env });
}

export const stateFiles = ['st-plan.jsonl', 'ledger.json'];

/** `hub` has to be new, here and for reading: the state holds the ids that it gives out. */
export async function writeState(product: Product, hub) {
  const repo = openBacklog(hub);
  await waves(product, repo, '--agent-command', agent, '--sandbox', 'none');
  return stateFiles.map((name) => [name, `${repo.bare.git('show', `sounding/state:${name}`)}\n`]);
}

/** The next run's plan. Only the state says that one issue is in review and that one has failed. */
export async function readState(product: Product, hub, files) {
  const repo = openBacklog(hub);
  const branch = /"branch":"(.*?)"/.exec(files['st-plan.jsonl'])[1];
  repo.openPull({ branch, files: { 'notes/issue-1.md': 'done\n' }, author: 'github-actions[bot]' });
  repo.bare.commitOn('refs/heads/sounding/state', undefined, files);
  return JSON.parse(await waves(product, repo, '--dry-run', '--format', 'json'));
}
