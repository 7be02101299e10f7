import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Command } from 'commander';
import { documentOptions, renderDocument } from '../../render/documents.js';
import { InputError } from '../../errors.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { narrateChange, type NarrateOptions } from '../../jobs/analyze/narrate.js';
import { withChange, type OpenChange } from '../../jobs/change/open-change.js';
import type { ReportOptions } from '../../report/assemble.js';
import type { Report } from '../../report/schema.js';
import { createRedactor } from '../../secrets/secrets.js';
import { decodeText } from '../../text/decode.js';
import { extensionOf, nameOf } from '../../text/paths.js';
import { cacheOf, withCacheOptions, type CacheFlags } from '../cache-options.js';
import { modelOptions, withModelOptions, type ModelFlags } from '../model-options.js';
import { repoOf } from '../options.js';
import { readPipedInput } from '../piped-input.js';
import { pullSource } from '../pull-source.js';
import type { Terminal } from '../terminal.js';
import { UserFiles } from '../user-files.js';

interface Flags extends CacheFlags, ModelFlags {
  base?: string;
  staged?: boolean;
}

export function register(program: Command, terminal: Terminal): void {
  withModelOptions(withCacheOptions(program.command('explain')))
    .description('explain a change, a patch or the difference between two files')
    .argument(
      '[target]',
      'as for analyze; or a .patch file, - for a patch on stdin, or the old file',
    )
    .argument('[new-file]', 'the new version of the file named first')
    .option('--base <ref>', 'compare with this instead of the default branch')
    .option('--staged', 'read the index instead of the work tree')
    .action(
      async (
        target: string | undefined,
        second: string | undefined,
        flags: Flags,
        command: Command,
      ) => {
        await new Explainer(terminal, command, flags).run(target, second);
      },
    );
}

class Explainer {
  readonly #files: UserFiles;
  readonly #repo: string;
  readonly #narrating: NarrateOptions;

  constructor(
    private readonly terminal: Terminal,
    command: Command,
    private readonly flags: Flags,
  ) {
    this.#files = new UserFiles(command, terminal);
    this.#repo = repoOf(command, terminal);
    this.#narrating = modelOptions(flags, terminal);
  }

  async run(target: string | undefined, second: string | undefined): Promise<void> {
    const choosesRevisions = this.flags.base !== undefined || this.flags.staged === true;
    const namesPatch = target === '-' || (target !== undefined && this.#isPatchFile(target));
    if (choosesRevisions && (namesPatch || second !== undefined)) {
      throw new InputError(
        '--base and --staged do not apply to a patch or to two files. Drop them.',
      );
    }
    if (target !== undefined && second !== undefined) return this.#explainFiles(target, second);
    if (namesPatch) return this.#explainPatch(await this.#files.bytes(target));
    const piped = !target && !choosesRevisions && (await readPipedInput(this.terminal));
    return piped ? this.#explainPatch(piped) : this.#explainTarget(target);
  }

  #isPatchFile(name: string): boolean {
    return ['.patch', '.diff'].includes(extensionOf(name)) && existsSync(this.#files.path(name));
  }

  async #explainTarget(target: string | undefined): Promise<void> {
    const { progress } = this.terminal;
    const { context, ...found } = await pullSource(target, this.#repo, this.terminal);
    const { base, staged } = this.flags;
    await withChange(
      { repo: this.#repo, target, base, staged, progress, ...found },
      async (opened) => this.#print(opened, await this.#analyze(opened, { pull: context })),
    );
  }

  async #explainPatch(input: Buffer): Promise<void> {
    const { readPatchText } = await import('../../change/patch-text.js');
    const { withPatch } = await import('../../jobs/change/open-loose-change.js');
    const patch = readPatchText(decodeText(input) ?? '');
    await withPatch(patch, this.#repo, async (opened) => {
      const report = await this.#analyze(opened);
      const redact = await createRedactor(opened.change);
      const title = redact(patch.subject ?? report.intent.title);
      const intent = { ...report.intent, title, body: redact(patch.body) };
      await this.#print(opened, { ...report, intent });
    });
  }

  async #explainFiles(oldName: string, newName: string): Promise<void> {
    const { withFileVersions } = await import('../../jobs/change/open-loose-change.js');
    const [before, after] = [await this.#files.bytes(oldName), await this.#files.bytes(newName)];
    // One of the two is often a copy such as app.ts.new, or a pipe such as /dev/fd/63.
    const isCopy = newName.startsWith(`${oldName}.`) || extensionOf(newName) === '';
    const name = isCopy && extensionOf(oldName) ? oldName : newName;
    const path = isAbsolute(name) || name.startsWith('..') ? nameOf(name) : name;
    const label = `${oldName} and ${newName}`;
    await withFileVersions({ path, before, after, label }, async (opened) =>
      this.#print(opened, await this.#analyze(opened, { cache: false })),
    );
  }

  #analyze(opened: OpenChange, options: ReportOptions = {}): Promise<Report> {
    const cache = cacheOf(this.flags, this.terminal);
    return analyze(opened, { cache, progress: this.terminal.progress, ...options });
  }

  async #print(opened: OpenChange, report: Report): Promise<void> {
    const prose = await narrateChange(opened, report, this.#narrating, ['lesson']);
    const options = { ...(await documentOptions(opened)), prose };
    this.terminal.print(renderDocument('explanation', report, options));
  }
}
