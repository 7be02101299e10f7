/** Has a scheme or a host, so it leaves the repository. */
export function isExternal(url: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);
}

/** Filled in by a build, or by the reader. */
export function isPlaceholder(url: string): boolean {
  return /[{}<>\u0001]|\$[A-Z(]|%[A-Z_]{3,}%|^(\.{3}|…)$|^@[A-Z_]+@/.test(url);
}

export interface UrlParts {
  path: string;
  fragment: string;
}

export function splitUrl(url: string): UrlParts {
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
