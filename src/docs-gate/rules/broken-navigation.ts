import type { SiteRule } from './rule.js';

export const brokenNavigation: SiteRule = {
  name: 'broken-navigation',
  severity: 'error',
  async *check(site, library) {
    for (const { path, line, name, target } of (await library.navigation(site))?.entries ?? []) {
      if ((await library.allowForBuild(target, name)).status !== 'missing') continue;
      yield { path, line, message: `The navigation lists \`${name}\`, which is not a page.` };
    }
  },
};
