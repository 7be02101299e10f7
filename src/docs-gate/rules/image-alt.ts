import { nameOf } from '../../text/paths.js';
import { attributesOf } from '../page/tags.js';
import type { Problem, StyleRule } from './rule.js';

export const imageAlt: StyleRule = {
  name: 'image-alt',
  severity: 'warning',
  concern: 'presentation',
  *check({ page }) {
    for (const { kind, label, start, url } of page.links) {
      if (kind === 'image' && label && page.textOf(label).trim() === '') yield problem(start, url);
    }
    for (const tag of page.tags.filter(({ name, form }) => name === 'img' && form !== 'close')) {
      const attributes = attributesOf(page.markup, tag);
      const isSpread = page.markup.slice(tag.start, tag.end).includes('{...');
      // `alt=""` is how HTML marks an image as decoration, so only a missing attribute counts.
      if (attributes.has('alt') || isSpread) continue;
      yield problem(tag.start, attributes.get('src')?.value ?? 'img');
    }
  },
};

function problem(at: number, url: string): Problem {
  const name = nameOf(url.replace(/[?#].*/, '').replace(/\/$/, '')) || url;
  return { at, message: `The image \`${name}\` has no alt text.` };
}
