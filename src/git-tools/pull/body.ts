import { mapOutsideFences } from '../../render/markdown-lines.js';
import { InputError } from '../../errors.js';
import type { Snapshot } from '../../git/snapshot.js';
import type { Section } from './description.js';

const templatePaths = [/^\.github\//i, /^(?=[^/]+$|pull_request_template\/)/i, /^docs\//i].map(
  (folder) => new RegExp(`${folder.source}pull_request_template(\\.md|\\.txt|/[^/]+\\.md)?$`, 'i'),
);

/** Where GitHub would look, in its order. A folder of several templates has no default. */
export function findPullTemplate(snapshot: Snapshot): string | undefined {
  const paths = [...snapshot.files.keys()];
  const found = templatePaths.flatMap((pattern) => paths.filter((path) => pattern.test(path)));
  const single = found.find((path) => !/pull_request_template\//i.test(path));
  return single ?? (found.length === 1 ? found[0] : undefined);
}

/** The first that matches a heading decides what goes under it. */
const topics: [Section['name'] | undefined, RegExp][] = [
  ['breaking', /breaking|backward|compatib/i],
  [
    undefined,
    /checklist|\b(type|kind)s? of\b|change type|changelog|screenshot|issue|documentation/i,
  ],
  ['tests', /\btest|verif|validat|\bQA\b/i],
  ['summary', /summary|descri|overview|purpose|what (does|is|this)|about|^\W*what\W*$/i],
  ['changes', /change|what.*(did|done)/i],
];

const heading = /^(#{1,6} +\S.*|\*\*[^*]+\*\*:?)\s*$/;

function standalone({ heading, text }: Section): string {
  return `${heading}\n\n${text}`;
}

/** Every line of the template stays, and no box is ticked. Sections that it lacks are added. */
export function composeBody(sections: readonly Section[], template = ''): string {
  const written = sections.filter(({ text }) => text !== '');
  let left = written;
  let isHidden = false;
  const filled = mapOutsideFences(template.trim(), (line) => {
    const isHeading = !isHidden && heading.test(line);
    const markup = isHidden ? line : line.replace(/(`+).*?\1/g, '');
    const [opens, closes] = [markup.lastIndexOf('<!--'), markup.lastIndexOf('-->')];
    if (opens !== closes) isHidden = opens > closes;
    const name = isHeading ? topics.find(([, pattern]) => pattern.test(line))?.[0] : undefined;
    const section = left.find((each) => each.name === name);
    if (!section || isHidden) return line;
    left = left.filter((each) => each !== section);
    return `${line}\n\n${section.text}\n`;
  });
  const above =
    left.length === written.length ? left : left.filter(({ name }) => name === 'summary');
  const below = left.filter((section) => !above.includes(section));
  const parts = [...above.map(standalone), filled, ...below.map(standalone)];
  return `${parts
    .filter(Boolean)
    .join('\n\n')
    .replace(/\n{3,}/g, '\n\n')}\n`;
}

const markers = { start: '<!-- sounding:describe v1 -->', end: '<!-- /sounding:describe -->' };

function linesWith(body: string, marker: string): number[] {
  return [...body.matchAll(new RegExp(`^${marker}(?=[ \\t]*\\r?$)`, 'gm'))].map(
    ({ index }) => index,
  );
}

/** `body` with `text` between Sounding's markers, which are appended if absent. All else is kept. */
export function spliceDescription(body: string, text: string): string {
  const block = `${markers.start}\n\n${text.trim()}\n\n${markers.end}`;
  const [starts, ends] = [linesWith(body, markers.start), linesWith(body, markers.end)];
  if (starts.length + ends.length === 0) return body === '' ? block : `${body}\n\n${block}`;
  const [[start = 0], [end = 0]] = [starts, ends];
  if (starts.length !== 1 || ends.length !== 1 || end < start) {
    throw new InputError(
      `The description's markers are not one pair, so Sounding cannot tell its text from yours. Remove the lines \`${markers.start}\` and \`${markers.end}\`, and ask again.`,
    );
  }
  return body.slice(0, start) + block + body.slice(end + markers.end.length);
}
