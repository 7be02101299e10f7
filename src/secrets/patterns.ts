import { words } from '../text/phrases.js';
import { isPlaceholder, looksLikePassword, looksRandom, readsAsName } from './placeholders.js';

export interface Match {
  start: number;
  value: string;
  /** Absent when the value only starts like a vendor's token, which secretlint must confirm. */
  rule?: string;
}

/** Rules that judge by context alone, and so cannot tell a test's made-up value from a real one. */
export const contextRules: ReadonlySet<string> = new Set([
  'assigned-secret',
  'url-password',
  'authorization-header',
  'jwt',
]);

/** A token starts a word, or follows an escape such as `\n`, `%3D` or a terminal's colour. */
const wordStart =
  /(?<![A-Za-z\d]|[A-Za-z\d]_)|(?<=\\[nrt]|\\[ux][\dA-Fa-f]{2,4}|%[\dA-F]{2}|\[[\d;]{1,12}m)/;

/** Looking back only once the prefix is found keeps the search fast. */
function token(prefix: RegExp, rest: RegExp): RegExp {
  const start = `(?:${prefix.source})`;
  return new RegExp(`${start}(?<=(?:${wordStart.source})${start})${rest.source}`, 'dg');
}

/** The secret is the first group, or the whole match. Every repeat that can backtrack is bounded. */
const shapes: { rule?: string; pattern: RegExp }[] = [
  {
    rule: 'aws-access-key-id',
    pattern: token(/AKIA|ASIA|ABIA|ACCA/, /[A-Z0-9]{16}(?![A-Za-z\d]|_\w)/),
  },
  // Installation tokens are no longer 40 characters, and the long ones hold dots and dashes.
  { rule: 'github-token', pattern: token(/gh[pousr]_|github_pat_/, /[\w.-]{29,}[\w-]/) },
  { rule: 'stripe-key', pattern: token(/[sr]k_live_|whsec_/, /[A-Za-z0-9]{16,}/) },
  { rule: 'google-api-key', pattern: token(/AIza/, /[\w-]{35}(?![\w-])/) },
  { rule: 'pypi-token', pattern: token(/pypi-AgE/, /[\w-]{50,}/) },
  { rule: 'jwt', pattern: /(?<![\w-])eyJ[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{16,}/dg },
  { rule: 'url-password', pattern: /:\/\/[^\s:/@'"`]{0,100}:([^\s/'"`]{3,200})@[\w[$]/dg },
  {
    rule: 'authorization-header',
    pattern: /\b(?:Bearer|Basic) ((?=[\w+/=.-]{0,60}\d)[\w+/=.-]{20,})/dg,
  },
  {
    pattern: token(
      /npm_|xox[abopr]-|xapp-|sk-|gsk_|hf_|lin_api_|ntn_|SG\.|shp(?:pa|ca|at|ss)_|glpat-|glc_|glsa_|ops_ey|hv[sbr]\.|vc[piark]_|dapi|dckr_pat_|figd_/,
      /[\w+/=.-]{19,}[\w=-]/,
    ),
  },
  { pattern: /https:\/\/hooks\.slack\.com\/services\/[\w/]{20,}/dg },
];

/** Short enough to read as words by chance, so their exact lengths decide. */
const shortToken =
  /^((gh.|npm)_[A-Za-z\d]{36}|hf_[A-Za-z]{34}|hv.\.[A-Za-z\d]{24}|(?=.*[A-Z])(glpat-[\w-]{20}|dckr_pat_[\w-]{27}))$/;

/** `npm_config_user_agent` and `Basic auth/oauth2-setup-guide` start like tokens too. */
function isName(value: string, rule: string | undefined): boolean {
  if (shortToken.test(value)) return false;
  if (rule === 'github-token') return readsAsName(value);
  if (rule) return rule === 'authorization-header' && /[-_./]/.test(value) && readsAsName(value);
  return !/\d|[a-z][A-Z]|(.)\1{9}/.test(value) || readsAsName(value);
}

function* shapedValues(text: string): Generator<Match> {
  for (const { rule, pattern } of shapes) {
    for (const match of text.matchAll(pattern)) {
      const whole = match[1] ?? match[0];
      // `_token_` is Markdown's emphasis.
      const value = text[match.index - 1] === '_' ? whole.replace(/_{1,2}\.?$/, '') : whole;
      if (rule === 'url-password' && isPlaceholder(value)) continue;
      if (isName(value, rule)) continue;
      yield { start: match.indices?.[1]?.[0] ?? match.index, value, rule };
    }
  }
}

const keyHeader = /-----BEGIN[ A-Z0-9]{0,20}PRIVATE KEY(?: BLOCK)?-----/g;
const longestKey = 16_000;

/** One match for each line of a key, be it a PEM file, a JSON string or joined string literals. */
function* privateKeyLines(text: string): Generator<Match> {
  for (const header of text.matchAll(keyHeader)) {
    const start = header.index + header[0].length;
    const [body = ''] = text.slice(start, start + longestKey).split('-----', 1);
    const closed = text.startsWith('-----END', start + body.length);
    let end = 0;
    for (const line of body.matchAll(/(?<!\\)[A-Za-z0-9+/]{4,}={0,2}/g)) {
      const isLast = closed && end > 0 && body.length - line.index < 100;
      if (line[0].length < 32 && !isLast) continue;
      if (line.index - end > 160) break;
      end = line.index + line[0].length;
      yield { start: start + line.index, value: line[0], rule: 'private-key' };
    }
  }
}

// Starting at the keyword keeps the search fast; the start of the name is read afterwards.
const assignment =
  /(?:pass(?:word|wd|phrase)?|pwd|secret|token|key|credentials?)(?:_?(?:base|value|\d{1,2}))?["'`\]]{0,2}(?:[ \t]{0,9}:[ \t]?&?(?:str|string)\b| string)?[ \t]{0,40}(?::=|=>|[:=]|,(?= ?["']))(?:\s{0,40}[bru]?(["'`])([^\s"'`]{6,500})\1|[ \t]{0,9}([^\s"'`,;]{6,500})(?=[ \t]*(?:$|#)))/dgim;
const secretKeyName =
  /(api|access|secret|private|signing|encryption|auth|master|license|app|account|client|service|session|jwt|hmac|admin) ?key|^key$/;
const harmlessName = /\b(public|publishable|page|next|csrf|cancel|continuation|bypass|compass)\b/;

/** `secret: prod/db-v2/main` says where a secret is kept. */
function isPath(value: string): boolean {
  return /^[a-z][\w.-]*(\/[a-z][\w.-]*)+$/.test(value) && readsAsName(value);
}

/** People put digits in passwords too, so only those of versions and algorithms mark a name. */
function isIdentifier(value: string): boolean {
  const letters = value.replace(/v\d\d?|sha\d+|md5|b(ase)?64|utf_?8|oauth2|s3(?![a-z])/gi, '');
  return /^[a-z_]+$/i.test(letters) && readsAsName(value);
}

function* assignedValues(text: string): Generator<Match> {
  for (const match of text.matchAll(assignment)) {
    const [start = 0] = match.indices?.[2] ?? match.indices?.[3] ?? [];
    const value = match[2] ?? match[3] ?? '';
    const lead = /[\w-]*$/.exec(text.slice(Math.max(0, match.index - 40), match.index))?.[0] ?? '';
    const written = lead + (/^\w+/.exec(match[0])?.[0] ?? '');
    const name = words(written).join(' ');
    if (harmlessName.test(name) || isPlaceholder(value)) continue;
    // Without quotes, `password = form.password2` is code.
    const isBare = match[2] === undefined;
    if (isBare && /[([]|^[a-z_]\w*(\.[a-z_]\w*)+$/i.test(value)) continue;
    const isVariable = /^[A-Z\d_]+$/.test(written);
    if (isPath(value) || (isBare && !isVariable && isIdentifier(value))) continue;
    if (name.endsWith('key') && !isVariable && !secretKeyName.test(name)) continue;

    const isChosen = /(password|passwd|passphrase|\bpass|pwd|secret( key)?)$/.test(name);
    const couldBeName = isBare && !isVariable && /^[a-z_]+\d{0,3}$/i.test(value);
    const isListed = /^\w+["'`\]]*\s*,/.test(match[0]);
    const test = isChosen && !couldBeName && !isListed ? looksLikePassword : looksRandom;
    if (test(value)) yield { start, value, rule: 'assigned-secret' };
  }
}

const environmentLine =
  /^[ \t]*(?:export )?\w{0,60}(?:PASSWORD|PASSWD|_PASS|SECRET|TOKEN|_KEY)[ \t]*=[ \t]*["']?([^\s"'#]{6,})/dgm;

/** A real `.env` file holds real values, however weak. */
function* environmentValues(text: string): Generator<Match> {
  for (const match of text.matchAll(environmentLine)) {
    const value = match[1] ?? '';
    if (isPlaceholder(value) || /PUBLIC|=\W*(\w+:\/\/|\.{0,2}\/)/.test(match[0])) continue;
    yield { start: match.indices?.[1]?.[0] ?? 0, value, rule: 'assigned-secret' };
  }
}

/** Everything in `text` that may be a secret, in order and without overlaps. */
export function matchSecrets(text: string, path = ''): Match[] {
  const isEnvironmentFile = /(^|\/)\.env(\.(local|prod|production|staging))*$/.test(path);
  const matches = [
    ...privateKeyLines(text),
    ...shapedValues(text),
    ...assignedValues(text),
    ...(isEnvironmentFile ? environmentValues(text) : []),
  ].sort((a, b) => a.start - b.start);

  const merged: Match[] = [];
  for (const match of matches) {
    const last = merged.at(-1);
    if (!last || match.start >= last.start + last.value.length) {
      merged.push(match);
      continue;
    }
    const end = Math.max(last.start + last.value.length, match.start + match.value.length);
    last.value = text.slice(last.start, end);
    if (!last.rule || (contextRules.has(last.rule) && match.rule)) last.rule = match.rule;
  }
  return merged;
}

/** Whether the match starts like a token of a vendor that secretlint knows. */
export function mayBeVendorToken({ rule, value }: Match): boolean {
  if (rule !== undefined && !contextRules.has(rule)) return false;
  return shapes.some((shape) => !shape.rule && value.search(shape.pattern) >= 0);
}
