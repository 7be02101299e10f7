import type { Finding } from '../findings/findings.js';
import { count } from '../text/phrases.js';

const unusual = {
  submodules: 'This submodule now points at code that the diff does not show.',
  links: 'This symbolic link has a new target.',
  executables: 'This file becomes executable.',
};

function code(text: string): string {
  return `\`${text.replaceAll('`', "'")}\``;
}

/** Reads well beside the finding's place. Code is in backticks. */
export function describeFinding(finding: Finding): string {
  const statement =
    'contract' in finding ? `${code(finding.contract.name)} ${finding.contract.detail}` : '';
  switch (finding.rule) {
    case 'secret':
      return `This line adds what looks like a secret (${finding.secret.rule}). Revoke it: it stays in the history.`;
    case 'broken-import':
      return `This file still imports ${code(finding.edge.to)}, which the change deletes or moves.`;
    case 'data-loss':
      return `${statement}. Reverting the code does not bring stored data back.`;
    case 'stale-use':
      return `${statement}, and this use ${finding.broken ? 'no longer fits' : 'is not updated'}.`;
    case 'public-break':
    case 'internal-break':
      return `${statement}. This is a breaking change.`;
    case 'wider-access':
    case 'major-upgrade':
    case 'new-dependency':
    case 'new-variable':
      return `${statement}.`;
    case 'import-cycle':
      return `A new import cycle runs through ${finding.files.map(code).join(' → ')}.`;
    case 'docs':
      return finding.fault.message;
    case 'untested':
      return `No test imports this file, directly or through others (${count(finding.added, 'added line')}).`;
    case 'missing-companion': {
      const { path, together, of } = finding.companion;
      return `${code(path)} is not in this change, though it went with this file in ${together} of its last ${of} changes.`;
    }
    case 'unusual-file':
      return unusual[finding.form];
    case 'sensitive-change':
      return `The rubric asks for at least level ${finding.level} for ${finding.hardRule.rule}.`;
  }
}
