import type { Format, Items, Reader, Topic } from '../readers/reader.js';
import { compose } from './compose/index.js';
import { dockerfile } from './dockerfile/index.js';
import { dotenv } from './dotenv/index.js';
import { githubActions } from './github-actions/index.js';
import { jsonSchema } from './json-schema/index.js';
import { kubernetes } from './kubernetes/index.js';
import { openApi } from './openapi/index.js';
import { prisma } from './prisma/index.js';
import { settingsFiles } from './settings-files/index.js';
import { sql } from './sql/index.js';
import { terraform } from './terraform/index.js';

/** Where two of them read one file, the earlier one's findings come first. */
export const formats: readonly Format[] = [
  openApi,
  sql,
  prisma,
  dotenv,
  settingsFiles,
  githubActions,
  jsonSchema,
  dockerfile,
  compose,
  kubernetes,
  terraform,
];

export function formatReaders<Each extends Topic>(topic: Each): Reader<Items[Each]>[] {
  return formats.flatMap(({ readers }) => readers[topic] ?? []);
}
