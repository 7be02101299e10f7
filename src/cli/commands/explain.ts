import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Command } from 'commander';
import { documentOptions, renderDocument } from '../../render/documents.js';
import { InputError } from '../../errors.js';
import { analyze } from '../../jobs/analyze/analyze.js';
import { narrateChange } from '../../jobs/analyze/narrate.js';
import type { OpenChange } from '../../jobs/change/open-change.js';
import type { Report } from '../../report/schema.js';
import { createRedactor } from '../../secrets/secrets.js';
import { decodeText } from '../../text/decode.js';
import { extensionOf, nameOf } from '../../text/paths.js';
import { readingOptions } from '../cache-options.js';
import { modelOptions, withModelOptions, type ModelFlags } from '../model-options.js';
import { actionOf, type Call } from '../options.js';
import { readPipedInput } from '../piped-input.js';
import { withTarget, withTargetOptions, type TargetFlags } from '../target.js';
import type { Terminal } from '../terminal.js';
import { UserFiles } from '../user-files.js';

type Flags = TargetFlags & ModelFlags;

export function register(program: Command, terminal: Terminal): void {
  const command = withModelOptions(program.command('explain'));
  const help = 'as for analyze; or a .patch file, - for a patch on stdin, or the old file';
  withTargetOptions(command, help)
    .description('explain a change, a patch or the difference between two files')
    .argument('[new-file]', 'the new version of the file named first')
    .action(actionOf<Flags>(terminal, (call) => run(call, new UserFiles(command, terminal))));
}

async function run(call: Call<Flags>, files: UserFiles): Promise<void> {
  const { terminal, repo, flags } = call;
  const [target, second] = call.args;
  const narrating = modelOptions(call);
  const reading = readingOptions(flags, terminal);

  async function print(opened: OpenChange, report: Report): Promise<void> {
    const prose = await narrateChange(opened, report, narrating, ['lesson']);
    const options = { ...(await documentOptions(opened)), prose };
    terminal.print(renderDocument('explanation', report, options));
  }

  const choosesRevisions = flags.base !== undefined || flags.staged === true;
  const namesPatch = target === '-' || (target !== undefined && isPatchFile(files, target));
  if (choosesRevisions && (namesPatch || second !== undefined)) {
    throw new InputError('--base and --staged do not apply to a patch or to two files. Drop them.');
  }
  if (target !== undefined && second !== undefined) {
    const { withFileVersions } = await import('../../jobs/change/open-loose-change.js');
    return withFileVersions(await versionsOf(files, target, second), async (opened) =>
      print(opened, await analyze(opened, { ...reading, cache: false })),
    );
  }

  const input = namesPatch
    ? await files.bytes(target)
    : !target && !choosesRevisions && (await readPipedInput(terminal));
  if (!input) {
    return withTarget(call, { ...flags, target }, async (opened, options) =>
      print(opened, await analyze(opened, options)),
    );
  }
  const { readPatchText } = await import('../../change/patch-text.js');
  const { withPatch } = await import('../../jobs/change/open-loose-change.js');
  const patch = readPatchText(decodeText(input) ?? '');
  await withPatch(patch, repo, async (opened) => {
    const report = await analyze(opened, reading);
    const redact = await createRedactor(opened.change);
    const title = redact(patch.subject ?? report.intent.title);
    const intent = { ...report.intent, title, body: redact(patch.body) };
    await print(opened, { ...report, intent });
  });
}

function isPatchFile(files: UserFiles, name: string): boolean {
  return ['.patch', '.diff'].includes(extensionOf(name)) && existsSync(files.path(name));
}

async function versionsOf(files: UserFiles, oldName: string, newName: string) {
  const [before, after] = [await files.bytes(oldName), await files.bytes(newName)];
  // One of the two is often a copy such as app.ts.new, or a pipe such as /dev/fd/63.
  const isCopy = newName.startsWith(`${oldName}.`) || extensionOf(newName) === '';
  const name = isCopy && extensionOf(oldName) ? oldName : newName;
  const path = isAbsolute(name) || name.startsWith('..') ? nameOf(name) : name;
  return { path, before, after, label: `${oldName} and ${newName}` };
}
