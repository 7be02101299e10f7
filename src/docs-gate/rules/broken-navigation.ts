import type { SiteProblem, SiteRule } from './rule.js';

export const brokenNavigation: SiteRule = {
  name: 'broken-navigation',
  severity: 'error',
  async check(site, library) {
    const problems: SiteProblem[] = [];
    for (const { path, line, name, target } of (await library.navigation(site))?.entries ?? []) {
      if ((await library.allowForBuild(target, name)).status !== 'missing') continue;
      problems.push({
        path,
        line,
        message: `The navigation lists \`${name}\`, which is not a page.`,
      });
    }
    return problems;
  },
};
