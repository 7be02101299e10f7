import { splitAt, tokenize, written, type Token } from '../tokens.js';

export interface Block {
  type: string;
  labels: string[];
  line: number;
  /** Those of nested blocks have dotted names, such as `ingress.cidr_blocks`. */
  attributes: { name: string; value: string }[];
}

const lexemes =
  /(?<skip>(?:#|\/\/)[^\n]*|\/\*[^]*?(?:\*\/|$))|<<-?(\w+)\n[^]*?(?:(?<=\n)[ \t]*\2\b|$)|"(?:\$\{[^}\n]{0,500}\}|[^"\\\n]|\\.)*"?|[\w.-]+|\n|\S/g;

function attributesOf(body: readonly Token[], prefix = ''): Block['attributes'] {
  return splitAt(body, '\n').flatMap(([name, ...rest]) => {
    if (rest[0]?.text === '=')
      return { name: prefix + (name?.text ?? ''), value: written(rest.slice(1)) };
    return attributesOf(rest.at(-1)?.inside ?? [], `${prefix}${name?.text}.`);
  });
}

/** The top-level blocks of a Terraform file. Expressions stay as they are written. */
export function parseHcl(text: string): Block[] {
  return splitAt(tokenize(text, lexemes), '\n').flatMap(([type, ...rest]) => {
    const body = rest.pop()?.inside;
    if (!type || !body) return [];
    const labels = rest.map((label) => label.text.replaceAll('"', ''));
    return { type: type.text, labels, line: type.line, attributes: attributesOf(body) };
  });
}
