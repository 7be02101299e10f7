import { Option, type Command } from 'commander';
import type { NarrateOptions } from '../jobs/analyze/narrate.js';
import { modelFrom } from '../narration/model.js';
import { cacheOf, type CacheFlags } from './cache-options.js';
import type { Terminal } from './terminal.js';

export interface ModelFlags {
  model: boolean;
  lang?: string;
}

export function withModelOptions(command: Command): Command {
  const lang = new Option('--lang <code>', 'the language that the model writes in, such as ko');
  return command
    .addOption(lang.conflicts('model'))
    .option('--no-model', 'do not use the model that SOUNDING_MODEL names');
}

/** Refuses a model that is set up wrongly now, before any work is done. */
export function modelOptions(
  flags: ModelFlags & Partial<CacheFlags>,
  terminal: Terminal,
): NarrateOptions {
  const env = flags.model ? terminal.env : {};
  modelFrom(env, flags.lang);
  return {
    env,
    lang: flags.lang,
    cache: cacheOf({ cache: true, ...flags }, terminal),
    log: (line) => terminal.warn(line),
    progress: terminal.progress,
  };
}
