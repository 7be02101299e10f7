import { parseData } from '../../formats/documents.js';
import type { Reader } from '../survey/survey.js';
import type { Dependency } from './dependency.js';

export function usesActions(path: string): boolean {
  return /^\.github\/workflows\/[^/]+\.ya?ml$|(^|\/)action\.ya?ml$/.test(path);
}

export const actions: Reader<Dependency> = {
  accepts: usesActions,
  hint: /\buses["']?:/,
  async read({ path, text }) {
    const root = await parseData(path, text);
    const lines = text.split('\n');
    const jobs = [...root.get('jobs').entries, root.get('runs')];
    const uses = jobs
      .flatMap((job) => [job, ...job.get('steps').items])
      .map((it) => it.get('uses'));
    return uses.flatMap(({ text: reference, line }): Dependency[] => {
      const [, name, ref] = /^([\w-][\w./-]*)@(.+)$/.exec(reference ?? '') ?? [];
      if (!name || !ref) return [];
      // A pinned commit has its version in a comment.
      const comment = /#\s*(?:tag=|pin@)?(v?\d[\w.-]*)/.exec(lines[line - 1] ?? '')?.[1];
      const version = /^[\da-f]{40}$/.test(ref) ? (comment ?? `#${ref.slice(0, 7)}`) : ref;
      return [{ ecosystem: 'action', name, version, line, role: 'development' }];
    });
  },
};
