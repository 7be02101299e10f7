import { count } from '../../text/phrases.js';
import { admonitionSyntaxes } from '../page/admonitions.js';
import type { Term } from './glossary.js';
import type { Group } from './groups.js';
import type { Conventions } from './learn.js';
import { evidenceOf, leastPages, type Convention } from './majority.js';

export interface ConventionRow {
  topic: string;
  /** Code is in backticks. */
  convention: string;
  evidence: string;
  enforced: boolean;
}

/** One group's conventions, for people to read. */
export interface ConventionSheet {
  framework: string;
  folder: string;
  language?: string;
  pages: number;
  /** Why nothing was learned. */
  note?: string;
  rows: ConventionRow[];
}

const mostRows = { terms: 15, sections: 6 };
const titles = { one: 'one `#` heading', none: 'no `#` heading', several: 'several `#` headings' };

export function describeConventions(group: Group, learned: Conventions): ConventionSheet {
  const rows: ConventionRow[] = [];
  function add<Value>(
    topic: string,
    conventions: (Convention<Value> | undefined)[],
    phrase: (value: Value) => string,
  ): void {
    for (const each of conventions.filter((convention) => convention !== undefined)) {
      const { enforced, value } = each;
      rows.push({ topic, convention: phrase(value), evidence: evidenceOf(each), enforced });
    }
  }

  add('Front matter', learned.fields, (name) => `\`${name}\``);
  add('Page title', [learned.title], (use) => titles[use]);
  add('Headings', [learned.headingCase], (style) => `${style} case`);
  add(
    'Section order',
    strongest(learned.sectionOrder).slice(0, mostRows.sections),
    ([first, second]) => `"${first}" before "${second}"`,
  );
  add('Admonitions', [learned.admonitions], (syntax) => `\`${admonitionSyntaxes[syntax]}\``);
  add('Code blocks', [learned.codeLanguage], (named) => `name ${named ? 'a' : 'no'} language`);
  add('Code tag', learned.fenceTags, (tag) => `\`${tag}\``);
  add('Voice', [learned.voice], (voice) => `"${voice}"`);
  add('Verbs', [learned.verbs], (voice) => `mostly ${voice}`);
  add('Speech level', [learned.speechLevel], (level) => level);
  const terms = learned.pages < leastPages ? [] : [...learned.glossary.terms.values()];
  const notable = strongest(terms.filter(isNotable)).slice(0, mostRows.terms);
  for (const term of [...learned.glossary.given, ...notable]) {
    const others = term.variants.length > 0 ? `, not ${term.variants.join(' or ')}` : '';
    add('Term', [term], (form) => form + others);
  }

  const note = `Too few pages to learn from: ${count(learned.pages, 'page')} outside the change, where at least ${leastPages} are needed.`;
  return {
    framework: group.site.framework,
    folder: group.folder || '.',
    language: group.language || undefined,
    pages: learned.pages,
    note: learned.pages < leastPages ? note : undefined,
    rows,
  };
}

function isNotable({ kind, variants, enforced, evidence }: Term): boolean {
  return evidence !== undefined && (variants.length > 0 || (enforced && kind !== 'compound'));
}

function strongest<Item extends Convention<unknown>>(items: Item[]): Item[] {
  return items.toSorted((a, b) => (b.evidence?.agree ?? 0) - (a.evidence?.agree ?? 0));
}
