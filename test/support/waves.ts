import { stringify } from 'yaml';
import { sounding } from './cli.js';
import { account } from './github/http.js';

/**
 * A worker that is scripted by its issue. The coder runs the objective's line `do: …`, and the
 * fixer accepts. `$SOUNDING_UNIT_ID` is `issue-N`.
 */
export const scriptedAgent = [
  'prompt=$(cat)',
  `[ "$SOUNDING_ROLE" = fixer ] || eval "$(printf '%s\\n' "$prompt" | sed -n 's/^ *do: //p')"`,
  `printf '{"id":"%s","decision":"accept","proof_status":"pass"}' "$SOUNDING_UNIT_ID" > "$SOUNDING_RESULT_FILE"`,
].join('; ');

/** A repository on the stand-in, with what people do to its issues. */
export class Backlog {
  constructor(hub, settings = {}, files = {}) {
    this.hub = hub;
    const waves = { pipeline: 'lean', maxAttempts: 1, ...settings };
    const start = { 'README.md': '# Shop\n', '.github/sounding.yml': stringify({ waves }) };
    this.repo = hub.createRepository({ ...start, ...files });
  }

  /** A labelled issue whose agent appends a line to `file`. */
  task(file, { script, proof = `test -s ${file}`, scope = file, more = '', author, by } = {}) {
    const work = script ?? `mkdir -p $(dirname ${file}); echo $SOUNDING_UNIT_ID >> ${file}`;
    const body = `### Objective\n\n${more}\n\n\`\`\`\ndo: ${work}\n\`\`\`\n\n### Scope\n\n${scope}\n\n### Proof\n\n\`${proof}\``;
    return this.issue({ title: `Write ${file}`, body, author }, by);
  }

  /** `by` applies the label; `null` leaves it off. */
  issue(fields, by = 'maintainer') {
    const { number } = this.repo.openIssue(fields);
    if (by) this.repo.addLabel(number, 'sounding:ready', by);
    return number;
  }

  edit(number, by, { title, body }) {
    const issue = this.repo.issues.get(number);
    issue.updated_at = this.hub.now();
    if (title) this.event(number, 'renamed', by);
    if (body)
      issue.edits = [...(issue.edits ?? []), { editedAt: issue.updated_at, editor: account(by) }];
    Object.assign(issue, { title: title ?? issue.title, body: body ?? issue.body });
  }

  close(number, reason = 'completed') {
    Object.assign(this.repo.issues.get(number), { state: 'closed', state_reason: reason });
    this.event(number, 'closed', 'maintainer');
  }

  event(number, event, by) {
    const stamp = { id: this.hub.nextId(), created_at: this.hub.now() };
    this.repo.events.push({ ...stamp, issue_number: number, event, actor: account(by) });
  }

  get pulls() {
    return [...this.repo.issues.values()].filter(({ head }) => head);
  }

  /** The issues that open pull requests close, in order. */
  get proposed() {
    return this.pulls
      .filter(({ state }) => state === 'open')
      .map(({ body }) => Number(/^Closes #(\d+)/.exec(body)[1]))
      .sort((a, b) => a - b);
  }

  get dashboards() {
    return [...this.repo.issues.values()].filter(({ title }) => title === 'Sounding waves');
  }

  pullFor(number) {
    return this.pulls.findLast(({ body }) => body.startsWith(`Closes #${number}\n`));
  }

  merge(number) {
    this.repo.merge(this.pullFor(number).number);
    this.close(number);
  }

  /** Without the `sounding:` prefix. */
  label(number) {
    return this.repo.labelsOn(number).join().replaceAll('sounding:', '');
  }

  status(number) {
    const own = this.repo.commentsOn(number).filter(({ body }) => body.includes('sounding:waves'));
    if (own.length !== 1) throw new Error(`#${number} has ${own.length} status comments`);
    return own[0].body;
  }

  refs() {
    return this.repo.bare.git('for-each-ref');
  }

  /** Has git reach the repository as a folder, with far fewer processes and no token. */
  withLocalGit() {
    this.clone = this.repo.checkout();
    this.clone.git('remote', 'set-url', 'origin', this.repo.bare.dir);
    return this;
  }

  /** `sounding waves` in a shallow checkout, as in a workflow. */
  async cli(args, token = this.hub.issueToken()) {
    this.clone ??= this.repo.checkout();
    const env = {
      GITHUB_API_URL: this.hub.apiUrl,
      GITHUB_REPOSITORY: this.repo.fullName,
      GITHUB_TOKEN: token,
    };
    return sounding(this.clone.dir, ['waves', ...args], { env });
  }

  run(token?) {
    return this.cli(['--agent-command', scriptedAgent, '--sandbox', 'none'], token);
  }

  async plan() {
    const { code, stdout, stderr } = await this.cli(['--dry-run', '--format', 'json']);
    if (code !== 0) throw new Error(stderr);
    const plan = JSON.parse(stdout);
    return { ...plan, of: (number) => plan.issues.find((issue) => issue.number === number) };
  }
}
