import { createPhraser } from '../templates.js';

/** `line` is in the new file, unless `before` is set. */
export type Source =
  | { path: string; line?: number; before?: true }
  | { commit: string }
  | { from: 'diff' | 'description' | 'discussion' | 'history' | 'import graph' | 'risk rubric' };

/** Read from the code or stated by an author; worked out from those; or still open. */
export type Certainty = 'confirmed' | 'inferred' | 'uncertain';

export interface Fact {
  id: string;
  /** Plain text, with code in backticks. */
  claim: string;
  certainty: Certainty;
  sources: Source[];
}

/** A fact as a page shows it: the template says `phrase` about `subject`. */
export interface Claim extends Fact {
  phrase: string;
  subject: unknown;
}

type Placed = { path: string; line?: number; change?: string; alike?: Placed[] };

const mostSources = 6;

function tellsOfBreak(subject: object): boolean {
  const { contract = subject } = subject as { contract?: object };
  return 'breaksCallers' in contract && contract.breaksCallers === true;
}

/** The page can show a claim only by entering it here, so none goes untraced. */
export class Ledger {
  readonly #facts = new Map<string, Fact>();
  readonly #say = createPhraser();
  /** The ids of the facts that tell of a break. */
  readonly breaks = new Set<string>();

  cite(
    phrase: string,
    subject: object,
    sources: Source[],
    certainty: Certainty = 'confirmed',
  ): Claim {
    const claim = this.#say(phrase, subject);
    const shown = sources.slice(0, mostSources);
    const key = JSON.stringify([claim, shown]);
    const id = `F${this.#facts.size + 1}`;
    const fact = this.#facts.get(key) ?? { id, claim, certainty, sources: shown };
    this.#facts.set(key, fact);
    if (tellsOfBreak(subject)) this.breaks.add(fact.id);
    return { ...fact, phrase, subject };
  }

  /** A claim that rests on the place where its subject is written. */
  citeAt(phrase: string, subject: Placed): Claim {
    return this.cite(phrase, subject, (subject.alike ?? [subject]).map(placeOf));
  }

  get facts(): Fact[] {
    return [...this.#facts.values()];
  }
}

/** Where a symbol, contract, signal or test is written. */
export function placeOf(item: Placed): Source {
  const { path, line } = item;
  return item.change === 'removed' ? { path, line, before: true } : { path, line };
}

export function filesAt(paths: readonly string[]): Source[] {
  return paths.map((path) => ({ path }));
}

export function quotedFrom({ commit }: { commit?: string }): Source[] {
  return [commit ? { commit } : { from: 'description' }];
}
