import GithubSlugger, { slug } from 'github-slugger';
import type { Heading } from '../page/blocks.js';
import type { Site } from './site.js';

/** Heading ids for the sites that use GitHub's slugger, which numbers the repeats of a page. */
export function slugged(
  idOf: (heading: Heading, slugger: GithubSlugger) => string | undefined,
): Site['headingIds'] {
  return ({ headings }) => {
    const slugger = new GithubSlugger();
    return headings.map((heading) => idOf(heading, slugger));
  };
}

export function vitepressSlug(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036F]|[\u0000-\u001f]/g, '')
    .replace(/[\s~`!@#$%^&*()\-_+=[\]{}|\\;:"'“”‘’<>,.?/]+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/^(\d)/, '_$1')
    .toLowerCase();
}

export function mkdocsSlug(text: string, separator = '-'): string {
  const kept = text.normalize('NFKD').replace(/[^\w \t-]/g, '');
  const spaces = separator === '-' ? /[-\s]+/g : /\s+/g;
  return kept.trim().toLowerCase().replace(spaces, separator);
}

/** What every slug function keeps of a heading, for telling that two anchors mean the same one. */
export function lettersOf(anchor: string): string {
  return slug(anchor.normalize('NFKD')).replace(/[^\p{L}\d]/gu, '');
}
