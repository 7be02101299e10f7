// Everything that is made with templates. Each result is named after its file in fixtures/printed/.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { runAction } from '../support/action.js';
import { scratchFolder } from '../support/repository.js';
import { changeNames } from './changes.js';
import { asOverrides } from './fixtures.js';
import { printed, type Product } from './product.js';

const said = [{ text: 'Refunds go through `Gateway`.', facts: [] }];
const sections = { summary: said, soWhat: said, customer: said, lesson: said, adrOptions: said };
const prose = { sections, note: 'A model wrote some of this.' };

/** The folded documents are compared whole for one change; for the others they add only length. */
function withoutDocuments(comment) {
  const folds =
    /<details><summary>(Architecture impact|Change analysis|Design record)<[^]*?<\/details>\n/g;
  return comment.replace(folds, '[$1]\n');
}

function comment(change, options = {}, cut = withoutDocuments) {
  return {
    change,
    render: (library, report, templates) =>
      cut(library.renderComment(report, { ...options, templates })),
  };
}

function page(id, change, options = {}) {
  return {
    change,
    render: (library, report, templates) =>
      library.renderDocument(id, report, { ...options, templates }),
  };
}

/** What the library makes from a report alone. */
export const fromReports = {
  ...Object.fromEntries(changeNames.map((change) => [`${change}-comment`, comment(change)])),
  'overhaul-comment': comment('overhaul', {}, (whole) => whole),
  'overhaul-comment-short': comment('overhaul', {
    limit: 4000,
    documentsUrl: 'https://example.com/report',
    notionUrl: 'https://example.com/notion',
    prose,
  }),
  'overhaul-record': page('record', 'overhaul'),
  'overhaul-impact': page('impact', 'overhaul'),
  'overhaul-impact-customer': page('impact', 'overhaul', { audience: 'customer', prose }),
  'overhaul-analysis': page('analysis', 'overhaul'),
  'overhaul-explanation': page('explanation', 'overhaul'),
  'breaks-impact': page('impact', 'breaks'),
  'upkeep-record': page('record', 'upkeep', { level: 'C' }),
};

/** Commits `templates` beside the changes, so that the changes keep their commit ids. */
export function commitOverrides(repository, branch, templates) {
  repository.git('switch', '--quiet', '--create', branch, 'main');
  repository.commit(asOverrides(templates), 'Use our own templates');
  repository.git('switch', '--quiet', 'main');
}

/** The page's style and script are no templates, and its markup is too long to read. */
function textOfPage(html) {
  const text = html.replace(/<(style|script)\b[^]*?<\/\1>|<[^>]*>/g, ' ');
  return `${text
    .replace(/[ \t]+/g, ' ')
    .replace(/\s*\n\s*/g, '\n')
    .trim()}\n`;
}

/** What the CLI makes from the repository, with the overrides on the branch `base`. */
export async function fromCommands(product: Product, { dir }, base) {
  function run(...args) {
    return printed(product, dir, [...args, '--base', base]);
  }
  const out = scratchFolder();
  function written(name) {
    return readFileSync(join(out, name), 'utf8');
  }
  function body(name) {
    return written(name).replace(/^<!--.*-->\n/, '');
  }

  return {
    'overhaul-terminal': await run('analyze', 'overhaul', '--out', out),
    'overhaul-comment': written('comment.md'),
    'overhaul-record': body('overhaul-design-record.md'),
    'overhaul-impact': body('overhaul-impact.md'),
    'overhaul-analysis': body('changes-analysis-overhaul.md'),
    'overhaul-explanation': body('overhaul-explanation.md'),
    'overhaul-radius': written('overhaul-impact-radius.svg'),
    'overhaul-page': textOfPage(written('overhaul-diff-visual.html')),
    'overhaul-pull': await run('git', 'pr', 'overhaul'),
    'overhaul-docs': await run('docs', 'check', 'overhaul', '--format', 'markdown'),
    'overhaul-conventions': await run('docs', 'conventions', 'overhaul', '--format', 'markdown'),
    'empty-comment': await run('analyze', 'main', '--format', 'markdown'),
  };
}

/** The comments on the smaller changes, from a new analysis. */
export async function fromSmallChanges(product: Product, { dir }, base) {
  const results = {};
  for (const change of changeNames.filter((name) => name !== 'overhaul')) {
    const args = ['analyze', change, '--base', base, '--format', 'markdown'];
    results[`${change}-comment`] = withoutDocuments(await printed(product, dir, args));
  }
  return results;
}

/** The repository on the stand-in, with `base` as its main branch and the overhaul as pull request 1. */
function hostOverhaul(hub, repository, base) {
  const repo = hub.createRepository({}, { name: `ferry/${base}` });
  repository.git('push', '--quiet', '--force', repo.bare.dir, `${base}:main`, 'overhaul');
  const pull = repo.openPull({ branch: 'overhaul', title: 'Refund cancelled tickets' });
  return { repo, pull };
}

/** The Action's replies to the commands that have templates of their own. */
export async function fromComments(product: Product, hub, repository, base) {
  const { repo, pull } = hostOverhaul(hub, repository, base);
  repo.commitTo('main', {
    '.github/sounding.yml': 'git: { checkTitle: true }\n',
    'src/storage/tickets.ts': 'export function save(seat: string) {\n  return [seat];\n}\n',
  });
  repo.reviewComment(pull.number, { path: 'src/billing/refund.ts', body: 'Why only half?' });
  const place = { workspace: repo.checkout().dir, actionFolder: product.root };
  const replies = [];
  for (const command of ['split', 'conflicts', 'history src/fares/rates.ts', 'describe']) {
    const comment = repo.comment(pull.number, `/sounding ${command}`);
    const payload = repo.event('created', { issue: pull, comment });
    await runAction(repo, { event: 'issue_comment', payload, ...place });
    // The id of the base's newest commit depends on the overrides in it.
    const tip = repo.bare.tip('refs/heads/main').slice(0, 7);
    const reply = repo.comments.at(-1).body.replace(/<!--.*-->\n?/, '');
    // The reason for a recommendation is no template's, and has been corrected since the release.
    const shown = reply.replaceAll(tip, 'BASE').replace(/Why: \w.*/, 'Why: REASON');
    replies.push(`${comment.body}\n\n${shown}`);
  }
  await runAction(repo, {
    event: 'pull_request',
    payload: repo.event('opened', { pull_request: pull }),
    ...place,
  });
  // Only what a pull request adds to the comment: its discussion, and the check of its title.
  const added = repo.comments
    .at(-1)
    .body.match(/^.*(Why only half|Conventional Commit|The title).*$/gm);
  return { 'overhaul-replies': `${[...replies, ...added].join('\n\n')}\n` };
}

/** What the Action posts for a report that another run stored. */
export async function fromArtifact(product: Product, hub, repository, json) {
  const { repo, pull } = hostOverhaul(hub, repository, 'main');
  const report = JSON.parse(json);
  report.change.pullNumber = pull.number;
  const zip = Buffer.from(zipSync({ 'report.json': strToU8(JSON.stringify(report)) }));
  repo.artifacts.push({ id: hub.nextId(), name: 'sounding-report', runId: 7, zip });
  const source = { id: 7, event: 'pull_request', head_sha: pull.head.sha };
  const run = await runAction(repo, {
    event: 'workflow_run',
    payload: repo.event('completed', { workflow_run: source }),
    workspace: repo.checkout().dir,
    inputs: { mode: 'publish', 'fail-on': 'breaking,cycle,secret,docs,untested,partial' },
    actionFolder: product.root,
  });
  const [check] = repo.checks;
  if (!check) throw new Error(run.stdout);
  const posted = [
    `exit ${run.code}, ${check.conclusion}, ${repo.labelsOn(pull.number)}: ${check.output.title}`,
    ...check.annotations.map(
      (note) => `${note.annotation_level} ${note.path}:${note.start_line} ${note.message}`,
    ),
    '',
    repo.comments[0].body.split('<details>')[0].replace(/<!--.*-->\n?/, ''),
  ];
  return { 'overhaul-published': posted.join('\n') };
}
