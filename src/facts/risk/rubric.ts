import { isProduction, type ChangedFile } from '../../change/change.js';
import { append, groupBy, sum, unique } from '../../collections.js';
import type { RiskSettings } from '../../config/sections/risk.js';
import { nameOf } from '../../text/paths.js';
import { areasFor, type Area, type Match } from './areas.js';
import type { Level, Risk, Score } from './schema.js';

export type ScoredFile = Pick<ChangedFile, 'path' | 'oldPath' | 'kind' | 'added' | 'deleted'>;

interface Shape {
  layers: number;
  lines: number;
  size: RiskSettings['size'];
}

interface HardRule {
  rule: string;
  level: Level;
  categories: string[];
  /** Where touching one of the categories is not enough. */
  holds?: (shape: Shape) => boolean;
}

const hardRules: HardRule[] = [
  { rule: 'financial impact', level: 'C', categories: ['payment'] },
  {
    rule: 'global middleware in a large change',
    level: 'C',
    categories: ['middleware'],
    holds: ({ lines, size }) => lines >= size.high,
  },
  {
    rule: 'auth across several layers',
    level: 'B',
    categories: ['auth'],
    holds: ({ layers }) => layers >= 2,
  },
  { rule: 'infrastructure change', level: 'B', categories: ['infra', 'container'] },
  {
    rule: 'migration in a medium or larger change',
    level: 'B',
    categories: ['migration'],
    holds: ({ lines, size }) => lines >= size.medium,
  },
];

/** Compiles the settings once, for scoring any number of changes. */
export function createRubric(settings: RiskSettings): (files: readonly ScoredFile[]) => Score {
  const categories = areasFor(settings, 'categories');
  const layers = areasFor(settings, 'layers');

  return (files) => {
    const scored = files.filter(({ kind }) => isProduction(kind));
    const lines = sum(scored.map(({ added, deleted }) => added + deleted));
    const { earned, matched } = scorePaths(scored, categories);
    const touchedLayers = findLayers(scored, layers);
    const shape = { layers: touchedLayers.length, lines, size: settings.size };
    const holding = hardRules
      .filter(({ holds }) => holds?.(shape) ?? true)
      .map(({ rule, level, categories: names }) => ({
        rule,
        level,
        files: unique(names.flatMap((name) => matched.get(name) ?? [])),
      }))
      .filter((rule) => rule.files.length > 0);

    const points = {
      path: sum(earned.map((category) => category.points)),
      layers: layerPoints(touchedLayers.length),
      magnitude: files.length === 0 ? 0 : magnitudePoints(shape),
    };
    const total = points.path + points.layers + points.magnitude;

    return {
      ...points,
      total,

      overrides: holding.map(({ rule }) => rule),
      scoredLevel: levelOf(total, settings.thresholds),
      fast: settings.fast,
      lines,
      categories: earned,
      touchedLayers,
      hardRules: holding,
    };
  };
}

function matchesOf(file: ScoredFile, areas: Area[]): (Match & { area: Area })[] {
  // Moving a file out of a sensitive folder is a change to that folder.
  return [file.path, ...(file.oldPath ? [file.oldPath] : [])].flatMap((path) =>
    areas.flatMap((area) => {
      const match = area.match(path);
      return match ? [{ ...match, area }] : [];
    }),
  );
}

/** A file feeds one category, and a category scores once. Hard rules see every match. */
function scorePaths(
  files: ScoredFile[],
  categories: Area[],
): { earned: Risk['categories']; matched: Map<string, string[]> } {
  const fed = new Map<Area, { path: string; matched: string }[]>();
  const matched = new Map<string, string[]>();
  for (const file of files) {
    const matches = matchesOf(file, categories);
    for (const { area } of matches) append(matched, area.name, file.path);
    const [best] = matches.sort(
      (a, b) => Number(b.inFolder) - Number(a.inFolder) || b.area.points - a.area.points,
    );
    if (best) append(fed, best.area, { path: file.path, matched: best.matched });
  }
  const earned = [...fed].map(([{ name, points }, paths]) => ({ name, points, files: paths }));
  return { earned: earned.sort((a, b) => b.points - a.points), matched };
}

function layerOf(file: ScoredFile, layers: Area[]): string | undefined {
  // In `users.controller.ts` the suffix states the layer, whatever the folder.
  const role = /\.(\w+)\.\w+$/.exec(nameOf(file.path))?.[1];
  const stated = role && layers.find((layer) => layer.match(role));
  if (stated) return stated.name;
  const matches = matchesOf(file, layers);
  return matches.sort((a, b) => Number(b.inFolder) - Number(a.inFolder) || b.segment - a.segment)[0]
    ?.area.name;
}

/** Files in no known layer make one layer between them, and only when no known one is touched. */
function findLayers(files: ScoredFile[], layers: Area[]): Risk['touchedLayers'] {
  const groups = groupBy(files, (file) => layerOf(file, layers));
  if (groups.size > 1) groups.delete(undefined);
  return [...groups].map(([name, members]) => ({
    name: name ?? 'other',
    files: members.map(({ path }) => path),
  }));
}

function layerPoints(layers: number): number {
  if (layers >= 4) return 5;
  return layers >= 2 ? 3 : layers;
}

function magnitudePoints({ lines, size }: Shape): number {
  if (lines >= size.huge) return 6;
  if (lines >= size.high) return 4;
  return lines >= size.medium ? 2 : 1;
}

function levelOf(total: number, thresholds: RiskSettings['thresholds']): Level {
  if (total >= thresholds.C) return 'C';
  return total >= thresholds.B ? 'B' : 'A';
}
