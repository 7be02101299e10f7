import { InputError } from '../errors.js';
import type { Snapshot } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { defaultSettings, type Settings } from './settings.js';

export const settingsPaths = ['.github/sounding.yml', '.github/sounding.yaml'] as const;

export async function loadSettings(snapshot: Snapshot): Promise<Settings> {
  const path = settingsPaths.find((candidate) => snapshot.has(candidate));
  if (!path) return defaultSettings();
  if ((snapshot.files.get(path)?.size ?? 0) > limits.settingsBytes) {
    throw new InputError(`${path} is larger than ${limits.settingsBytes / 1024} KB. Shorten it.`);
  }
  const text = await snapshot.text(path);
  if (text === undefined)
    throw new InputError(`${path} is not a text file. Save it as a regular UTF-8 file.`);
  const { parseSettings } = await import('./parse.js');
  return parseSettings(text, path);
}
