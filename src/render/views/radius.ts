import type { Report } from '../../report/schema.js';
import { fileLabel, textWidth } from '../diagrams/labels.js';
import { escapeLine } from '../escape.js';
import { namesOf } from '../evidence/contracts.js';
import { titleOf } from '../evidence/intent.js';
import { changedComponents } from '../evidence/structure.js';

type Slot = readonly [x: number, y: number];

/** Places for labels, from the centre of the picture, in the order they are filled. Each ring's top holds its caption. */
const slots = {
  changed: [
    [0, -20],
    [0, 8],
    [0, 36],
    [0, 64],
  ],
  direct: [
    [-212, 0],
    [212, 0],
    [0, 142],
    [-172, 72],
    [172, 72],
    [-172, -72],
    [172, -72],
  ],
  transitive: [
    [-394, 0],
    [394, 0],
    [0, 226],
    [-298, 150],
    [298, 150],
    [-298, -150],
    [298, -150],
  ],
} satisfies Record<string, Slot[]>;

const widestLabel = 136;

export function radiusView(report: Report) {
  const { architecture, files } = report;
  const { direct, transitive } = architecture.dependents;

  /** Components, or files when the change reaches no other component at that distance. */
  function ring(distance: number, paths: string[]): string[] {
    const components = architecture.components
      .filter((component) => component.distance === distance)
      .sort((a, b) => b.dependents - a.dependents);
    return components.length > 0 ? namesOf(components) : fileLabels(paths);
  }

  const changed = namesOf(changedComponents(architecture));
  const centre = changed.length > 0 ? changed : fileLabels(files.map((file) => file.path));
  return {
    title: titleOf(report).replaceAll('`', ''),
    changed: { files: files.length, labels: place(centre, slots.changed) },
    direct: { files: direct.length, labels: place(ring(1, direct), slots.direct) },
    transitive: { files: transitive.length, labels: place(ring(2, transitive), slots.transitive) },
  };
}

function fileLabels(paths: string[]): string[] {
  const first = paths.slice(0, 8);
  return paths.map((path) => fileLabel(path, first));
}

function place(names: string[], free: Slot[]) {
  const more = names.length > free.length ? names.length - free.length + 1 : 0;
  return free.slice(0, names.length).map(([x, y], index) => {
    const isRest = more > 0 && index === free.length - 1;
    const name = isRest ? `+${more} more` : escapeLine(names[index] ?? '');
    const text = fitted(name);
    const width = textWidth(text, 12) + 20;
    return { name, text, x, y, width, left: x - width / 2, top: y - 12 };
  });
}

/** Keeps the end of a name, which tells it from its neighbours. */
function fitted(name: string): string {
  if (textWidth(name, 12) <= widestLabel) return name;
  const characters = [...name].slice(-20);
  while (textWidth(`…${characters.join('')}`, 12) > widestLabel) characters.shift();
  return `…${characters.join('')}`;
}
