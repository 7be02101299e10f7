// Reports on a repository's latest changes, to find crashes and to read the comments.
// Usage: npx tsx bench/sweep.ts REPO [COUNT] > comments.md
import { withGit } from '../src/git/git.js';
import { firstParentChain } from '../src/git/history.js';
import { analyze, renderComment, reportSchema } from '../src/index.js';

const [repo, most = '100'] = process.argv.slice(2);
const commits = await withGit(repo, (git) => firstParentChain(git, 'HEAD', Number(most)));
let failures = 0;
for (const { id, subject } of commits) {
  console.log(`## ${id.slice(0, 8)} ${subject}\n`);
  try {
    const comment = renderComment(reportSchema.parse(await analyze({ repo, target: id })));
    console.log(`${comment.split('<details>')[0].trim()}\n`);
  } catch (error) {
    failures += 1;
    console.error(id, error);
  }
}
console.error(`${commits.length} changes, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
