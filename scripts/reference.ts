// The reference pages and the JSON Schema, made from the code. `npm run reference` writes them, and a test keeps them current.
import { Readable, Writable } from 'node:stream';
import type { Command } from 'commander';
import { format, resolveConfig } from 'prettier';
import * as z from 'zod';
import { createProgram } from '../src/cli/program.js';
import { Terminal } from '../src/cli/terminal.js';
import { settingsSchema } from '../src/config/settings.js';

type Schema = z.core.JSONSchema.JSONSchema;

const mark = '<!-- The rest of this page is made by `npm run reference`. -->';

function cell(text: string): string {
  return text.replaceAll('|', '\\|').replaceAll('\n', ' ');
}

function jsonSchema(): Schema {
  return {
    ...z.toJSONSchema(settingsSchema, { io: 'input', target: 'draft-7' }),
    title: 'Sounding settings',
  };
}

function typeOf(schema: Schema): string {
  if (schema.anyOf) return [...new Set(schema.anyOf.map(typeOf))].join(' or ');
  if (schema.const !== undefined) return `\`${schema.const}\``;
  if (schema.enum) return schema.enum.map((value) => `\`${value}\``).join(', ');
  return (
    { array: 'list', object: 'map', string: 'text', integer: 'number' }[String(schema.type)] ??
    String(schema.type)
  );
}

function settingRows(name: string, schema: Schema): string[] {
  const shown = JSON.stringify(schema.default);
  const fallback =
    shown === undefined || ['{}', '[]'].includes(shown) ? '' : `\`${shown.replaceAll('"', '')}\``;
  const own =
    schema.description && !schema.properties
      ? [`| \`${name}\` | ${typeOf(schema)} | ${cell(fallback)} | ${cell(schema.description)} |`]
      : [];
  const inner = (schema.anyOf ?? [schema]).flatMap((branch) => [
    ...Object.entries(branch.properties ?? {}).flatMap(([key, child]) =>
      settingRows(`${name}.${key}`, child as Schema),
    ),
    ...(typeof branch.additionalProperties === 'object'
      ? settingRows(`${name}.NAME`, branch.additionalProperties)
      : []),
  ]);
  return [...own, ...inner];
}

function settingsReference(): string {
  const header = '| Setting | Type | Default | Meaning |\n| --- | --- | --- | --- |';
  return Object.entries(jsonSchema().properties as Record<string, Schema>)
    .map(([name, schema]) =>
      [
        `### \`${name}\`\n`,
        schema.properties ? `${schema.description}\n` : '',
        header,
        ...settingRows(name, schema),
      ].join('\n'),
    )
    .join('\n\n');
}

function commandReference(command: Command, path: string): string[] {
  const help = command.createHelp();
  const name = `${path} ${command.name()}`;
  const rows = [
    ...help
      .visibleArguments(command)
      .map((argument) => [argument.name(), help.argumentDescription(argument)]),
    ...command.options
      .filter(({ hidden }) => !hidden)
      .map((option) => [option.flags, help.optionDescription(option)]),
  ].map(([term, meaning]) => `| \`${cell(term)}\` | ${cell(meaning).replaceAll('<', '&lt;')} |`);
  const description = command
    .description()
    .replace(/^./, (first) => first.toUpperCase())
    .replace(/\.?$/, '.');
  const table =
    rows.length > 0 ? ['| Argument | Meaning |', '| --- | --- |', ...rows].join('\n') : '';
  const section = `### \`${name}\`\n\n${description.replaceAll('<', '&lt;')}\n\n${table}`;
  return [section, ...command.commands.flatMap((child) => commandReference(child, name))];
}

async function cliReference(): Promise<string> {
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const program = await createProgram(
    new Terminal({ cwd: '.', env: {}, stdin: Readable.from([]), stdout: silent, stderr: silent }),
  );
  return program.commands.flatMap((command) => commandReference(command, 'sounding')).join('\n\n');
}

/** Each file as it should be. `read` gives a page's current text, whose opening is kept. */
export async function referenceFiles(
  read: (path: string) => string,
): Promise<Record<string, string>> {
  const options = { ...(await resolveConfig(new URL(import.meta.url))), parser: 'markdown' };
  function page(path: string, body: string): Promise<string> {
    return format(`${read(path).split(mark)[0]}${mark}\n\n${body}\n`, options);
  }
  return {
    'schema/sounding.schema.json': `${JSON.stringify(jsonSchema(), null, 2)}\n`,
    'docs/settings.md': await page('docs/settings.md', settingsReference()),
    'docs/cli.md': await page('docs/cli.md', await cliReference()),
  };
}
