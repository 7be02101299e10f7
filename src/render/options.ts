import type { Audience } from '../config/sections/documents.js';
import type { Level } from '../facts/risk/schema.js';
import type { TemplateOverrides } from './templates.js';

/** The places that call for judgment, where a model may add to what was computed. */
export const proseSections = [
  'summary',
  'soWhat',
  'customer',
  'walkthrough',
  'lesson',
  'adrOptions',
] as const;
export type ProseSection = (typeof proseSections)[number];

export interface Statement {
  /** One or two sentences. Code is in backticks; everything else is escaped. */
  text: string;
  /** The ids of the facts that it rests on, from `factSheet`. */
  facts: string[];
}

export interface Prose {
  sections: Partial<Record<ProseSection, Statement[]>>;
  /** One line at the foot of each document, such as why there is no prose. */
  note?: string;
}

export interface DocumentOptions {
  templates?: TemplateOverrides;
  /** The design record's depth, in place of the level that the risk score gives. */
  level?: Level;
  audience?: Audience;
  /** The form folded into a pull request comment. */
  embedded?: boolean;
  /** Shown with no files beside it, so it links to none. */
  alone?: boolean;
  prose?: Prose;
}
