import type { Page } from '../page/page.js';
import { attributesOf } from '../page/tags.js';
import type { Problem, StyleRule } from './rule.js';

export const imageAlt: StyleRule = {
  name: 'image-alt',
  severity: 'warning',
  concern: 'presentation',
  check({ page }) {
    const inline = page.links
      .filter(({ kind, label }) => kind === 'image' && label)
      .filter(({ label }) => page.text.slice(label?.start, label?.end).trim() === '')
      .map(({ start, url }) => problem(start, url));
    return [...inline, ...tagsWithoutAlt(page)];
  },
};

/** `alt=""` is how HTML marks an image as decoration, so only a missing attribute counts. */
function tagsWithoutAlt(page: Page): Problem[] {
  return page.tags
    .filter(({ name, form }) => name === 'img' && form !== 'close')
    .flatMap((tag) => {
      const attributes = attributesOf(page.markup, tag);
      const isSpread = page.markup.slice(tag.start, tag.end).includes('{...');
      if (attributes.has('alt') || isSpread) return [];
      return [problem(tag.start, attributes.get('src')?.value ?? 'img')];
    });
}

function problem(at: number, url: string): Problem {
  const name =
    url
      .replace(/[?#].*/, '')
      .replace(/\/$/, '')
      .split('/')
      .at(-1) || url;
  return { at, message: `The image \`${name}\` has no alt text.` };
}
