import { join } from 'node:path';
import { createRepository, type Files } from '../repository.js';
import { BareRepository } from './bare-repository.js';
import { account } from './http.js';

/** A repository on the stand-in: real git data, and GitHub's records kept in their API shape. */
export class HostedRepository {
  /** Issues and pull requests by number. A pull request has `head` and `base`. */
  issues = new Map();
  comments = [];
  /** `labeled` and `unlabeled` events, each with its `issue_number`. */
  events = [];
  labels = [];
  checks = [];
  reviews = [];
  reviewComments = [];
  artifacts = [];
  /** Login to `admin`, `maintain`, `write`, `triage` or `read`. */
  collaborators = new Map([['maintainer', 'admin']]);
  /** The repository that is served. */
  bare;

  constructor(hub, fullName, files: Files, options) {
    this.hub = hub;
    this.id = hub.nextId();
    this.fullName = fullName;
    this.private = options.private ?? false;
    this.url = `${hub.url}/${fullName}`;
    this.cloneUrl = `${this.url}.git`;

    this.bare = new BareRepository(join(hub.root, `${fullName}.git`));
    this.bare.commitOn('refs/heads/main', undefined, files, 'Start');
  }

  toJSON() {
    const [owner, name] = this.fullName.split('/');
    return {
      id: this.id,
      name,
      full_name: this.fullName,
      owner: account(owner),
      private: this.private,
      default_branch: 'main',
      html_url: this.url,
      clone_url: this.cloneUrl,
    };
  }

  /** Commits on top of a branch (made from `from` if it is new) and returns the commit id. */
  commitTo(branch, files: Files, message?, from = 'main') {
    const ref = branch.startsWith('refs/') ? branch : `refs/heads/${branch}`;
    const parent = this.bare.tip(ref) ?? this.bare.tip(`refs/heads/${from}`);
    const commit = this.bare.commitOn(ref, parent, files, message);
    this.sync();
    return commit;
  }

  openIssue({ title = 'An issue', body = '', author = 'maintainer', labels = [] } = {}) {
    const number = this.issues.size + 1;
    const now = this.hub.now();
    const issue = {
      id: this.hub.nextId(),
      number,
      title,
      body,
      state: 'open',
      user: account(author),
      labels: [],
      html_url: `${this.url}/issues/${number}`,
      created_at: now,
      updated_at: now,
    };
    this.issues.set(number, issue);
    for (const name of labels) this.addLabel(number, name, author);
    return issue;
  }

  /** Without `files`, `branch` must exist already. */
  openPull({ files, message, branch, base = 'main', fork = false, draft = false, ...fields } = {}) {
    const pull = this.openIssue({ title: 'A pull request', author: 'contributor', ...fields });
    const source = fork ? { id: 0, full_name: `${pull.user.login}/fork` } : this.toJSON();
    Object.assign(pull, {
      html_url: `${this.url}/pull/${pull.number}`,
      pull_request: { html_url: `${this.url}/pull/${pull.number}` },
      draft,
      merged: false,
      review_comments: 0,
      head: { ref: branch ?? `change-${pull.number}`, repo: source },
      // As on GitHub, this does not follow the base branch.
      base: { ref: base, sha: this.bare.tip(`refs/heads/${base}`), repo: this.toJSON() },
    });
    if (files) this.commitTo(this.#source(pull), files, message ?? pull.title, base);
    else this.sync();
    return pull;
  }

  /** Adds a commit to a pull request and returns its id. */
  push(number, files: Files, message?) {
    return this.commitTo(this.#source(this.issues.get(number)), files, message);
  }

  /** Merges as the green button does, and returns the merge commit. */
  merge(number) {
    const pull = this.issues.get(number);
    const commit = this.testMerge(number);
    if (!commit) throw new Error(`#${number} conflicts with ${pull.base.ref}`);
    pull.base.sha = this.bare.tip(`refs/heads/${pull.base.ref}`);
    this.bare.move(`refs/heads/${pull.base.ref}`, commit);
    const now = this.hub.now();
    Object.assign(pull, { state: 'closed', merged: true, merged_at: now, updated_at: now });
    pull.merge_commit_sha = commit;
    return commit;
  }

  /** Updates `refs/pull/N/merge`. Gives `undefined` on a conflict. */
  testMerge(number) {
    const { head, base } = this.issues.get(number);
    const parents = [`refs/heads/${base.ref}`, head.sha];
    let tree;
    try {
      tree = this.bare.git('merge-tree', '--write-tree', ...parents);
    } catch {
      return undefined;
    }
    const flags = parents.flatMap((parent) => ['-p', parent]);
    const commit = this.bare.git('commit-tree', tree, ...flags, '-m', `Merge #${number}`);
    this.bare.move(`refs/pull/${number}/merge`, commit);
    return commit;
  }

  /** What actions/checkout leaves by default: one commit, detached; for a pull request, the test merge. */
  checkout(number?) {
    if (number) this.testMerge(number);
    const ref = number ? `refs/pull/${number}/merge` : 'refs/heads/main';
    const local = number ? `refs/remotes/pull/${number}/merge` : 'refs/remotes/origin/main';
    const clone = createRepository();
    clone.git('remote', 'add', 'origin', this.cloneUrl);
    clone.git('fetch', '--quiet', '--depth=1', `file://${this.bare.dir}`, `+${ref}:${local}`);
    clone.git('checkout', '--quiet', '--detach', local);
    return clone;
  }

  /** Moves each open pull request to its branch's tip. */
  sync() {
    for (const pull of this.issues.values()) {
      const tip = pull.head && pull.state === 'open' && this.bare.tip(this.#source(pull));
      if (!tip || tip === pull.head.sha) continue;
      pull.head.sha = tip;
      pull.updated_at = this.hub.now();
      this.bare.move(`refs/pull/${pull.number}/head`, tip);
    }
  }

  comment(number, body, author = 'maintainer') {
    const id = this.hub.nextId();
    const issue = this.issues.get(number);
    issue.updated_at = this.hub.now();
    const comment = {
      id,
      issue_number: number,
      body,
      user: account(author),
      html_url: `${issue.html_url}#issuecomment-${id}`,
      created_at: issue.updated_at,
      updated_at: issue.updated_at,
      reacted: [],
    };
    this.comments.push(comment);
    return comment;
  }

  commentsOn(number) {
    return this.comments.filter((comment) => comment.issue_number === number);
  }

  /** A comment on the diff. `resolved` is visible through GraphQL only. */
  reviewComment(number, { author = 'maintainer', ...fields }) {
    const comment = {
      id: this.hub.nextId(),
      pull_number: number,
      user: account(author),
      ...fields,
    };
    this.reviewComments.push(comment);
    this.issues.get(number).review_comments++;
    return comment;
  }

  findLabel(name) {
    return this.labels.find((label) => label.name.toLowerCase() === name.toLowerCase());
  }

  addLabel(number, name, actor = 'maintainer') {
    if (!this.findLabel(name)) this.labels.push({ name, color: 'ededed', description: null });
    const label = this.findLabel(name);
    const issue = this.issues.get(number);
    if (issue.labels.includes(label)) return;
    issue.labels.push(label);
    this.#record(issue, 'labeled', label, actor);
  }

  removeLabel(number, name, actor = 'maintainer') {
    const issue = this.issues.get(number);
    const label = this.findLabel(name);
    if (!issue.labels.includes(label)) return false;
    issue.labels = issue.labels.filter((other) => other !== label);
    this.#record(issue, 'unlabeled', label, actor);
    return true;
  }

  labelsOn(number) {
    return this.issues.get(number).labels.map((label) => label.name);
  }

  /** A webhook payload, frozen as it is now: `repo.event('opened', { pull_request: pull })`. */
  event(action, fields = {}) {
    const payload = { action, repository: this, sender: account('maintainer'), ...fields };
    return JSON.parse(JSON.stringify({ number: fields.pull_request?.number, ...payload }));
  }

  #record(issue, event, { name }, actor) {
    issue.updated_at = this.hub.now();
    this.events.push({
      id: this.hub.nextId(),
      issue_number: issue.number,
      event,
      label: { name },
      actor: account(actor),
      created_at: issue.updated_at,
    });
  }

  /** A fork's commits exist here only under `refs/pull`. */
  #source({ number, head }) {
    return head.repo.id === this.id ? `refs/heads/${head.ref}` : `refs/pull/${number}/head`;
  }
}
