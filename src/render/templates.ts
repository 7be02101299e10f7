import type Handlebars from 'handlebars';
import runtime from 'handlebars/runtime.js';
import { memoize } from '../collections.js';
import { messageOf } from '../errors.js';
import type { Snapshot } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { truncate } from '../text/phrases.js';
import { mapOutsideFences } from './markdown-lines.js';
import {
  htmlSyntax,
  markdownSyntax,
  Markup,
  pendingPipe,
  plainSyntax,
  templateFunctions,
  textOf,
  type Syntax,
} from './template-functions.js';
import {
  builtInNames,
  builtInTemplate,
  compileTemplate,
  type Specification,
} from './template-store.js';

export const overridesFolder = '.github/sounding/templates/';

/** By name, such as `record` or `partials/questions`. `undefined` stands for a file that cannot be read. */
export type TemplateOverrides = ReadonlyMap<string, string | undefined>;

/** Loops nest and partials recurse, so an override gets a budget. */
const budget = { blocks: 500_000, characters: 32 * 1024 * 1024 };

/** `trusted` is the base branch: a change cannot restyle its own report. */
export async function loadTemplateOverrides(trusted: Snapshot): Promise<TemplateOverrides> {
  const overrides = new Map<string, string | undefined>();
  for (const [path, entry] of trusted.files) {
    if (!path.startsWith(overridesFolder) || !path.endsWith('.hbs')) continue;
    const source = entry.size > limits.settingsBytes ? undefined : await trusted.text(path);
    overrides.set(path.slice(overridesFolder.length, -'.hbs'.length), source);
  }
  return overrides;
}

/**
 * Renders templates/<name>.hbs. Values are escaped for Markdown, or for HTML when the name ends in
 * `.html` or `.svg`. A broken override gives the built-in template and a note.
 */
export function renderTemplate(name: string, view: object, overrides?: TemplateOverrides): string {
  if (!overrides?.size) return new Rendering(name, new Map()).render(view);
  const rendering = new Rendering(name, overrides);
  try {
    return rendering.render(view);
  } catch (error) {
    const output = renderTemplate(name, view);
    const path = `${overridesFolder}${rendering.lastOverride ?? name}.hbs`;
    const reason = truncate(messageOf(error).replace(/\n-*\^\n/, ' '), 200);
    return withNote(name, output, { path, reason });
  }
}

/** Puts facts into the built-in wording, as plain text with code in backticks. */
export function createPhraser(): (phrase: string, subject: unknown) => string {
  const rendering = new Rendering('', new Map(), plainSyntax);
  return (phrase, subject) => rendering.say(phrase, subject);
}

function withNote(name: string, output: string, problem: object): string {
  const note = new Rendering('broken-override', new Map(), syntaxOf(name)).render(problem).trim();
  if (name.endsWith('.svg')) return output.replace('</svg>', () => `<desc>${note}</desc></svg>`);
  if (name.endsWith('.html')) return output.replace('</main>', () => `<p>${note}</p></main>`);
  return `${output}\n> ${note}\n`;
}

function syntaxOf(name: string): Syntax {
  return /\.(html|svg)$/.test(name) ? htmlSyntax : markdownSyntax;
}

type Block = (container: { escapeExpression: unknown }, ...rest: unknown[]) => unknown;

class Rendering {
  /** The override that was at work most recently, and so the one to blame. */
  lastOverride: string | undefined;
  #blocks = 0;
  // The runtime's own typings leave out `create`.
  readonly #engine = (runtime as unknown as typeof Handlebars).create();

  constructor(
    private readonly name: string,
    private readonly overrides: TemplateOverrides,
    private readonly syntax = syntaxOf(name),
  ) {
    this.#engine.unregisterHelper('log');
    this.#engine.registerHelper(templateFunctions(syntax));
    this.#engine.registerHelper(
      'say',
      (phrase: string, subject: unknown, options?: { data?: unknown }) =>
        new Markup(this.say(phrase, subject, options?.data)),
    );
    const custom = [...overrides.keys()].flatMap((key) => /^partials\/(.+)/.exec(key)?.[1] ?? []);
    for (const partial of [...builtInNames('partials'), ...custom]) {
      this.#engine.registerPartial(partial, (view, options) =>
        this.#template(`partials/${partial}`)(view, options),
      );
    }
  }

  render(view: object): string {
    const output = this.#template(this.name)(view);
    return this.syntax === markdownSyntax ? finishMarkdown(output) : output;
  }

  /** A phrase is laid out over many lines in its file, and comes out as one. */
  say(phrase: string, subject: unknown, data?: unknown): string {
    const name = `partials/phrases/${phrase}`;
    if (!this.overrides.has(name) && !builtInNames('').includes(name)) {
      throw new Error(`there is no phrase "${phrase}"`);
    }
    const lines = this.#template(name)(subject, { data }).split('\n');
    return lines
      .map((line) => line.trim())
      .filter(Boolean)
      .map((line) => (/^[.,;:]( |$)/.test(line) ? line : ` ${line}`))
      .join('')
      .trim();
  }

  readonly #template = memoize((name: string) => {
    const entries = Object.entries(this.#specification(name)).map(([key, value]) => [
      key,
      /^(main|\d+)$/.test(key) ? this.#supervise(name, value as Block) : value,
    ]);
    return this.#engine.template(Object.fromEntries(entries) as Specification);
  });

  #specification(name: string): Specification {
    if (!this.overrides.has(name)) return builtInTemplate(name);
    this.lastOverride = name;
    const source = this.overrides.get(name);
    if (source !== undefined) return compileTemplate(source);
    throw new Error(`it is not a text file of at most ${limits.settingsBytes / 1024} KB`);
  }

  /** Handlebars has no setting for its escaping; compiled blocks take it from their container. */
  #supervise(name: string, block: Block): Block {
    return (container, ...rest) => {
      container.escapeExpression = this.#escape;
      if (this.overrides.size === 0) return block(container, ...rest);
      if (this.overrides.has(name)) this.lastOverride = name;
      this.#blocks += 1;
      if (this.#blocks > budget.blocks) throw new Error('it repeats too often');
      const output = block(container, ...rest);
      if (textOf(output).length > budget.characters) throw new Error('its output is too long');
      return output;
    };
  }

  readonly #escape = (value: unknown): string =>
    value instanceof Markup ? value.markup : this.syntax.text(textOf(value));
}

/** Drops the blank lines that absent sections leave, and settles pipes. */
function finishMarkdown(markdown: string): string {
  const finished = mapOutsideFences(markdown, (line, previous) => {
    if (line.trim() === '' && !previous) return undefined;
    const settled = line.startsWith('|') ? inTableRow(line) : line;
    return settled.replaceAll(pendingPipe, '|').trimEnd();
  });
  return `${finished.trimEnd()}\n`;
}

function inTableRow(line: string): string {
  return line.replace(new RegExp(`\\\\?${pendingPipe}`, 'g'), '\\|');
}
