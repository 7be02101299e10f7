import type { Target } from './frameworks/site.js';
import type { Link } from './page/links.js';

/** Has a scheme or a host, so it leaves the repository. */
export function isExternal(url: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);
}

/** Filled in by a build, or by the reader. */
export function isPlaceholder(url: string): boolean {
  return /[{}<>\u0001]|\$[A-Z(]|%[A-Z_]{3,}%|^(\.{3}|…)$|^@[A-Z_]+@/.test(url);
}

export function splitUrl(url: string): { path: string; fragment: string } {
  const [, path = '', fragment = ''] = /^([^?#]*)[^#]*#?(.*)$/s.exec(url) ?? [];
  return { path: decode(path), fragment: decode(fragment) };
}

/** As browsers do, leaves a `%` that starts no valid sequence. */
export function decode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (encoded) => {
    try {
      return decodeURIComponent(encoded);
    } catch {
      return encoded;
    }
  });
}

/** Escapes only what would end a Markdown link or change its meaning. */
export function encodePath(path: string): string {
  return path.replace(
    /[ %()#?"'<>]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** `undefined` for a link that leaves the repository, stays on its page or is filled in later. */
export function targetOf(link: Link): Target | undefined {
  if (isExternal(link.url) || isPlaceholder(link.url)) return undefined;
  const { path } = splitUrl(link.url);
  return path === '' ? undefined : { path, kind: link.kind };
}
