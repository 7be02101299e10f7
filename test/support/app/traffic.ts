import { randomUUID } from 'node:crypto';
import { lines } from '../repository.js';

/** The commit that each of Sounding's report comments on a pull request describes. */
export function reportedCommits(repo, number) {
  return repo
    .commentsOn(number)
    .flatMap(({ body }) => /^<!-- sounding:report v1 commit=(\w+)/.exec(body)?.[1] ?? []);
}

/** People opening, pushing to and commenting on pull requests, delivered late and twice. */
export class Traffic {
  sent = [];
  pulls = [];
  commands = [];
  #late = [];
  #pushes = 0;

  constructor(hub, app, plan) {
    this.app = app;
    this.plan = plan;
    this.seed = plan.seed ?? 1;
    this.repositories = Array.from({ length: Math.ceil(plan.pulls / 10) }, () =>
      hub.createRepository({ 'src/cart.ts': lines(20) }, { private: true }),
    );
    for (const repo of this.repositories) app.install(repo);
  }

  async deliver(count) {
    for (let left = count; left > 0; left--) {
      const window = Math.min(5, this.plan.deliveries - this.sent.length);
      while (this.#late.length < window) this.#late.push(this.#next());
      const delivery = this.#pick(this.#late);
      this.#late.splice(this.#late.indexOf(delivery), 1);
      this.sent.push(delivery);
      await this.app.deliver(delivery.event, delivery.payload, delivery.guid);
    }
  }

  /** Empty when every pull request has one current comment and check, and every command one reply. */
  problems() {
    const problems = [];
    for (const { repo, pull } of this.pulls) {
      const name = `${repo.fullName}#${pull.number}`;
      const commits = reportedCommits(repo, pull.number);
      if (commits.length !== 1) problems.push(`${name} has ${commits.length} reports`);
      else if (commits[0] !== pull.head.sha) problems.push(`${name} has a stale report`);
      const checks = repo.checks.filter((run) => run.head_sha === pull.head.sha);
      const outcomes = checks.map((run) => run.conclusion).join();
      if (outcomes !== 'success') problems.push(`${name} has the checks [${outcomes}]`);
    }
    for (const { repo, comment } of this.commands) {
      const replies = repo.comments.filter(({ body }) => body.includes(`reply-${comment.id} `));
      if (replies.length !== 1) problems.push(`${comment.html_url} has ${replies.length} replies`);
    }
    return problems;
  }

  #next() {
    if (this.pulls.length < this.plan.pulls) return this.#open();
    const dice = this.#random();
    if (dice < 0.25 && this.sent.length > 0) return this.#pick(this.sent);
    const { repo, pull } = this.#pick(this.pulls);
    if (dice < 0.45) {
      // A later push would hide a lost review, but nothing makes up for a lost command.
      const comment = repo.comment(pull.number, '/sounding help');
      this.commands.push({ repo, comment });
      return this.#event(repo, 'issue_comment', 'created', { issue: pull, comment });
    }
    repo.push(pull.number, this.#edit());
    return this.#event(repo, 'pull_request', 'synchronize', { pull_request: pull });
  }

  #open() {
    const repo = this.repositories[this.pulls.length % this.repositories.length];
    const pull = repo.openPull({ files: this.#edit(), fork: this.pulls.length % 2 === 1 });
    this.pulls.push({ repo, pull });
    return this.#event(repo, 'pull_request', 'opened', { pull_request: pull });
  }

  #edit() {
    return { [`src/part-${++this.#pushes}.ts`]: lines(10) };
  }

  #event(repo, event, action, fields) {
    return { event, guid: randomUUID(), payload: this.app.payload(repo, action, fields) };
  }

  #pick(items) {
    return items[Math.floor(this.#random() * items.length)];
  }

  #random() {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return this.seed / 2 ** 32;
  }
}
