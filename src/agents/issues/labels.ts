import type { GitHub } from '../../github/client.js';
import { ignoring } from '../../github/errors.js';
import type { Label } from '../../github/labels.js';

export const wavesLabels = {
  ready: {
    name: 'sounding:ready',
    color: '0e8a16',
    description: "Sounding's agent may work on this issue",
  },
  running: {
    name: 'sounding:running',
    color: '1d76db',
    description: "Sounding's agent is working on this issue",
  },
  review: {
    name: 'sounding:review',
    color: '5319e7',
    description: 'A proven change is waiting for review',
  },
  blocked: {
    name: 'sounding:blocked',
    color: 'd93f0b',
    description: "Sounding's comment says what this issue needs",
  },
} satisfies Record<string, Label>;

export const wavesLabelNames = Object.values(wavesLabels).map(({ name }) => name);

export function isWavesLabel(name = ''): boolean {
  return wavesLabelNames.includes(name.toLowerCase());
}

export function isReadyLabel(name = ''): boolean {
  return name.toLowerCase() === wavesLabels.ready.name;
}

/** Creates the labels that the repository lacks, and gives their names. Others keep their colour. */
export async function ensureWavesLabels(github: GitHub): Promise<string[]> {
  const request = { ...github.repo, per_page: 100 };
  const existing = await github.paginate(github.rest.issues.listLabelsForRepo, request);
  const missing = Object.values(wavesLabels).filter(
    ({ name }) => !existing.some((label) => label.name.toLowerCase() === name),
  );
  for (const label of missing) {
    await github.rest.issues.createLabel({ ...github.repo, ...label }).catch(ignoring(422));
  }
  return missing.map(({ name }) => name);
}
