import { groupBy } from '../collections.js';
import { damageOf } from './damage.js';
import { editBytes, type Edit } from './edits.js';
import type { Fault } from './inspect.js';
import type { Library } from './library.js';
import { anatomyOf, type PartKind } from './page/anatomy.js';
import type { Page } from './page/page.js';
import { isFixable } from './suggestions.js';

const harms: Record<PartKind, string> = {
  code: 'it would change code',
  comment: 'it would change a comment',
  math: 'it would change a formula',
  'front matter': 'it would disturb the front matter',
  template: 'it would change what a template or shortcode is given',
  tag: 'it would change a tag',
  destination: 'it would change where a link leads',
  anchor: "it would change a heading's anchor",
  layout: 'it would change how the text around it is shown',
};

/** Bounds the work on a page where very many fixes fail. */
const mostTrials = 200;

/** Every fix passes through here. One that would damage its page loses its edits, and says why. */
export async function withholdHarmful(faults: Fault[], library: Library): Promise<Fault[]> {
  const reasons = new Map<Fault, string>();
  for (const [path, fixable] of groupBy(faults.filter(isFixable), (fault) => fault.path)) {
    const [page, bytes] = await Promise.all([
      library.page(path),
      library.tree.snapshot.bytes(path),
    ]);
    if (!page || !bytes) continue;
    for (const [fault, reason] of harmful(page, bytes, fixable)) reasons.set(fault, reason);
  }
  return faults.map((fault) => {
    const withheld = reasons.get(fault);
    return withheld ? { ...fault, edits: undefined, withheld } : fault;
  });
}

/** Most pages take all their fixes, so they are tried together, and halved when that fails. */
function harmful(page: Page, bytes: Buffer, faults: Fault[]): Map<Fault, string> {
  const anatomy = anatomyOf(page);
  const reasons = new Map<Fault, string>();
  let accepted: Edit[] = [];
  let trials = 0;

  function harmOf(edits: Edit[]): string | undefined {
    if (++trials > mostTrials) return 'too many fixes of this page are unsafe to try each';
    const damage = damageOf(page, anatomy, edits);
    if (damage) return harms[damage];
    return editBytes(bytes, page.text, edits) ? undefined : "the file's encoding cannot hold it";
  }

  function attempt(some: Fault[]): void {
    const edits = [...accepted, ...some.flatMap((fault) => fault.edits ?? [])];
    const harm = harmOf(edits);
    if (!harm) {
      accepted = edits;
    } else if (some.length === 1 || trials > mostTrials) {
      for (const fault of some) reasons.set(fault, harm);
    } else {
      attempt(some.slice(0, some.length >> 1));
      attempt(some.slice(some.length >> 1));
    }
  }

  attempt(faults);
  return reasons;
}
