import { create, type Column, type Step } from '../../readers/operations.js';
import type { Format, Reader } from '../../readers/reader.js';
import { splitAt, tokenize, written, type Token } from '../tokens.js';

// The parser on npm runs a configuration file that it finds in the working folder, so it cannot be used.
const lexemes = /(?<skip>\/\/[^\n]*|\/\*[^]*?(?:\*\/|$))|"(?:[^"\\\n]|\\.)*"?|@{0,2}[\w.]+|\n|\S/g;
const scalars = /^(String|Boolean|Int|BigInt|Float|Decimal|DateTime|Json|Bytes|Unsupported)$/;

function mappedName(tokens: readonly Token[], attribute: string): string | undefined {
  const index = tokens.findIndex(({ text }) => text === attribute);
  return index < 0 ? undefined : tokens[index + 1]?.inside?.at(-1)?.text.slice(1, -1);
}

function columnsOf(tokens: Token[], models: ReadonlySet<string>): Column[] {
  const [name, second, modifier] = tokens;
  if (!name || name.text.startsWith('@')) return [];
  const type = second && !second.text.startsWith('@') ? second.text : '';
  const [attributes, isList] = [written(tokens.slice(2)), modifier?.text === '['];
  // A relation has no column of its own. Its model may be in another file.
  if (models.has(type) || attributes.includes('@relation') || (isList && !scalars.test(type)))
    return [];
  const column = {
    name: mappedName(tokens, '@map') ?? name.text,
    line: name.line,
    type: /@db\.(\w+(\([\d, ]*\))?)/.exec(attributes)?.[1] ?? type + (isList ? '[]' : ''),
    required: type !== '' && modifier?.text !== '?' && !isList,
    hasDefault: attributes.includes('@default'),
    unique: /@unique\b/.test(attributes),
  };
  return [column];
}

const schema: Reader<Step> = {
  accepts: (path) => path.endsWith('.prisma'),
  read({ text }) {
    const blocks = splitAt(tokenize(text, lexemes), '\n').flatMap(([keyword, name, body]) =>
      name && body?.inside && /^(model|enum)$/.test(keyword?.text ?? '')
        ? [{ noun: keyword?.text === 'enum' ? 'enum' : 'table', name, body: body.inside }]
        : [],
    );
    const models = new Set(
      blocks.filter(({ noun }) => noun === 'table').map(({ name }) => name.text),
    );
    return blocks.map(({ noun, name, body }) => {
      const columns = splitAt(body, '\n').flatMap((tokens) => columnsOf(tokens, models));
      const table = create(noun, mappedName(body, '@@map') ?? name.text, columns);
      return { ...table, line: name.line, migrates: false };
    });
  },
};

export const prisma: Format = { name: 'prisma', readers: { database: [schema] } };
