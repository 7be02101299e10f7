import { slug } from 'github-slugger';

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
