import type { Sources } from '../sources.js';
import { loadGrammar } from '../syntax-tree.js';
import { extensionOf } from '../../text/paths.js';
import { rules as go } from './go.js';
import { rules as java } from './java.js';
import { Syntax } from './lowering.js';
import { rules as python } from './python.js';
import { rules as rust } from './rust.js';
import { createProgram, type Language, type Program } from './term.js';

const rulesOf = { python, go, java, rust };
const languages: Record<string, Language> = {
  '.py': 'python',
  '.go': 'go',
  '.java': 'java',
  '.rs': 'rust',
};

export function languageOf(path: string): Language | undefined {
  const extension = extensionOf(path);
  return /^\.([cm]?[jt]s|[jt]sx)$/.test(extension) ? 'javascript' : languages[extension];
}

/** Rejects with a `SyntaxError` for a file that does not parse. */
export async function openProgram(sources: Sources, path: string): Promise<Program | undefined> {
  const language = languageOf(path);
  const text = language && (await sources.text(path));
  if (!language || text === undefined) return undefined;

  if (language === 'javascript') {
    const { lowerJavaScript } = await import('./javascript.js');
    const file = await sources.javascript(path);
    return file && createProgram(path, language, lowerJavaScript(file, text));
  }
  const parse = await loadGrammar(language);
  return parse(text, (root) => {
    // What a parser recovers from a broken file would make the rest look removed.
    if (root.hasError) throw new SyntaxError(`${path} does not parse`);
    return createProgram(path, language, new Syntax(root, text, rulesOf[language]).lower());
  });
}
