import type { Skipped } from '../change/change.js';
import type { Contract } from './contract-schema.js';
import type { Subject } from './subject.js';

export interface SurfaceFacts {
  /** Routes, environment variables, settings, flags, databases, dependencies and infrastructure. */
  contracts: Contract[];
  secrets: { path: string; line: number; rule: string }[];
  owners: { owner: string; files: string[] }[];
  skipped: Skipped[];
}

export function readSurfaceFacts(subject: Subject): Promise<SurfaceFacts> {
  void subject;
  return Promise.resolve({ contracts: [], secrets: [], owners: [], skipped: [] });
}
