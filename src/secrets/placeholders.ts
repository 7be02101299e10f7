import { groupBy, sum } from '../collections.js';

const standInWords =
  /example|sample|placeholder|change[-_ ]?(me|this|it)|replace[-_ ]?me|your[-_ ]|dummy|fake|redacted|%20|insert[-_ ]|not[-_ ]?a[-_ ]?(real|secret)|x{5}|\*{3}|0{10}|\.{3}|…/i;
const substitution =
  /\$\{|\$\(|\{\{|#\{|%\(\w+\)|^\$[A-Za-z_]\w*$|^%\w+%?$|\{[\w.]*\}|^<.*>$|^\[.*\]$/;
const stockPassword =
  /^(my|the|some|a|db|test|super)?[-_]?(pass(wd|word|phrase)?|pwd|pw|secret|token|key|user(name)?|admin|root|guest|test|dev|postgres|mysql|redis|tag|foo|bar|baz|x-oauth-basic)[-_]?(pass(word)?|key|token)?\d{0,4}$/i;

const shortWord =
  /^(as|at|by|db|id|if|in|is|of|on|or|to|up|css|html|https?|jwt|pdf|sql|ssh|ssl|tcp|tls|xml)$/i;

/** A value that only shows where a secret would go. */
export function isPlaceholder(value: string): boolean {
  return standInWords.test(value) || substitution.test(value) || stockPassword.test(value);
}

function bitsPerCharacter(value: string): number {
  const groups = [...groupBy(value, (character) => character).values()];
  const shares = groups.map(({ length }) => length / value.length);
  return -sum(shares.map((share) => share * Math.log2(share)));
}

/** Identifiers and phrases are made of words; keys fall apart into pieces of a letter or two. */
function readsAsWords(value: string): boolean {
  const pieces = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const inWords = pieces.filter((piece) => /^(?=.*[aeiouy])[a-z]{3,}$/i.test(piece)).join('');
  return inWords.length >= 0.7 * pieces.join('').length;
}

/** Stricter than `readsAsWords`, since a token that passes for a name is shown. */
function isNamePart(part: string): boolean {
  if (
    part.length <= 4 ||
    /^(\d{1,8}|20\d{12}|[a-z]{1,8}\d{0,3}[a-z]?|[A-Z]{1,8}\d{0,3})$/.test(part)
  )
    return true;
  const pieces = part.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const inWords = pieces.filter(
    (piece) =>
      /^(?=.*[aeiouy])(?!.*[^aeiouy]{5})[a-z]{3,20}$/i.test(piece) || shortWord.test(piece),
  );
  return inWords.join('').length >= 0.75 * part.length && part.length >= 3.4 * pieces.length;
}

/** Whether `value` is an identifier or a path: `hf_tokenizer_for_model_v2`, `sk-SK/messages.json`. */
export function readsAsName(value: string): boolean {
  const parts = value.split(/[-_./]+/);
  return !/[+=]/.test(value) && parts.filter((part) => !isNamePart(part)).join('').length < 8;
}

function isReference(value: string): boolean {
  return /^(\w+:\/\/|arn:|\.{0,2}\/[\w.-]+\/|~\/|\^|sha\d+[-:])|\\[dws]|\.[a-z]{2,4}$/.test(value);
}

/** Whether a machine is likely to have made `value` up. */
export function looksRandom(value: string): boolean {
  if (value.length < 16 || isReference(value) || !/^[\w+/=.~!@#$%^&*-]+$/.test(value)) return false;
  return /[a-z]/i.test(value) && bitsPerCharacter(value) >= 3 && !readsAsWords(value);
}

/** People choose passwords from words, so a mix of letters and digits is enough. */
export function looksLikePassword(value: string): boolean {
  if (looksRandom(value)) return true;
  if (value.length < 8 || isReference(value) || /[()[\]{}<>]/.test(value)) return false;
  // `neo4j.auth.password` names a setting, and `auth.login.passwordLabel1` a message.
  if (/^[\w.-]+[._-](password|secret)$|^(\w+\.){2,}password\w*$/i.test(value)) return false;
  return /[a-z]/i.test(value) && /\d/.test(value) && bitsPerCharacter(value) >= 2.5;
}
