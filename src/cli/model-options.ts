import { Option, type Command } from 'commander';
import type { NarrateOptions } from '../jobs/analyze/narrate.js';
import { modelFrom } from '../narration/model.js';
import { readingOptions, withCacheOptions, type CacheFlags } from './cache-options.js';
import type { Call } from './options.js';

export interface ModelFlags extends CacheFlags {
  model: boolean;
  lang?: string;
}

export function withModelOptions(command: Command): Command {
  const lang = new Option('--lang <code>', 'the language that the model writes in, such as ko');
  return withCacheOptions(command)
    .addOption(lang.conflicts('model'))
    .option('--no-model', 'do not use the model that SOUNDING_MODEL names');
}

/** Refuses a model that is set up wrongly now, before any work is done. */
export function modelOptions({ terminal, flags }: Call<ModelFlags>): NarrateOptions {
  const env = flags.model ? terminal.env : {};
  modelFrom(env, flags.lang);
  const reading = readingOptions(flags, terminal);
  return { ...reading, env, lang: flags.lang, log: (line) => terminal.warn(line) };
}
