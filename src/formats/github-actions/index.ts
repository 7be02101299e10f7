import type { Dependency, Job, Setting } from '../../readers/declarations.js';
import type { Format, Reader } from '../../readers/reader.js';
import { parseData } from '../documents.js';
import { isMapping, type Entry } from '../entry.js';
import { declaredSetting } from '../json-schema/index.js';

export function usesActions(path: string): boolean {
  return /^\.github\/workflows\/[^/]+\.ya?ml$|(^|\/)action\.ya?ml$/.test(path);
}

const actions: Reader<Dependency> = {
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

const actionInputs: Reader<Setting> = {
  accepts: (path) => /(^|\/)action\.ya?ml$/.test(path),
  read: async ({ path, text }) =>
    (await parseData(path, text))
      .get('inputs')
      .entries.map((it) => declaredSetting(it, it.key, it.get('required').text === 'true')),
};

function grantsOf(permissions: Entry): Job['grants'] {
  if (isMapping(permissions.value)) {
    return new Map(permissions.entries.map((it) => [it.key, { level: it.written, line: it.line }]));
  }
  const level = permissions.text?.replace(/-all$/, '');
  return level ? new Map([['*', { level, line: permissions.line }]]) : undefined;
}

const workflows: Reader<Job> = {
  accepts: (path) => /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path),
  async read({ path, text }) {
    const root = await parseData(path, text);
    const on = root.get('on');
    const triggers = [...on.entries, ...on.items].filter((it) =>
      [it.key, it.text].includes('pull_request_target'),
    );
    return root.get('jobs').entries.map((job) => {
      const exposures = new Map(triggers.map(({ line }) => ['pull_request_target', line]));
      if (job.get('secrets').text === 'inherit')
        exposures.set('secrets: inherit', job.get('secrets').line);
      const grants = grantsOf(job.get('permissions')) ?? grantsOf(root.get('permissions'));
      return { name: job.key, line: job.line, grants, exposures };
    });
  },
};

export const githubActions: Format = {
  name: 'github-actions',
  readers: { dependencies: [actions], settings: [actionInputs], permissions: [workflows] },
};
