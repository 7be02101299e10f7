import { describeResource } from '../../src/wording/infrastructure.js';

const image = { label: 'image', values: ['redis:7'] };
const size = { label: 'size', isAttribute: true, values: ['3'] };

describe('resources', () => {
  it.each([
    [{ kind: 'added', noun: 'service', features: [] }, 'is a new service'],
    [
      {
        kind: 'added',
        noun: 'service',
        features: [image, { label: 'port', values: ['80', '443'] }],
      },
      'is a new service with the image `redis:7` and the ports `80` and `443`',
    ],
    [{ kind: 'removed', noun: 'service' }, 'is no longer a service'],
    [{ kind: 'removed', noun: 'container image', isFile: true }, 'is deleted'],
    [
      { kind: 'removed', noun: 'volume', stateful: true },
      'is no longer a volume; applying that deletes its data',
    ],
    [
      { kind: 'changed', traits: [{ kind: 'gained', ...image }], overlay: 'compose.dev.yml' },
      'gains the image `redis:7` in `compose.dev.yml`',
    ],
  ])('%j %s', (fact, sentence) => {
    expect(describeResource(fact)).toBe(sentence);
  });

  it.each([
    [{ kind: 'gained', ...size }, 'gains `size = 3`'],
    [
      { kind: 'gained', label: 'capability', values: ['A', 'B'] },
      'gains the capabilities `A` and `B`',
    ],
    [{ kind: 'lost', label: 'address', values: ['a', 'b'] }, 'drops the addresses `a` and `b`'],
    [
      { kind: 'replaced', ...image, before: ['redis:6'] },
      'changes its image from `redis:6` to `redis:7`',
    ],
    [
      { kind: 'replaced', label: 'image', before: ['a', 'b'], values: ['c', 'd'] },
      'changes its images from `a` and `b` to `c` and `d`',
    ],
    [{ kind: 'replaced', ...size, before: ['2'] }, 'changes `size` from `2` to `3`'],
    [{ kind: 'replaced', ...size, before: ['9'.repeat(81)] }, 'changes `size`'],
  ])('%j %s', (trait, sentence) => {
    expect(describeResource({ kind: 'changed', traits: [trait] })).toBe(sentence);
  });
});

describe('grants', () => {
  it.each([
    [{ kind: 'granted' }, 'is now granted to the job `test` of `ci.yml`'],
    [{ kind: 'granted', jobs: ['a', 'b'] }, 'is now granted to the jobs `a` and `b` of `ci.yml`'],
    [{ kind: 'revoked' }, 'is no longer granted to the job `test` of `ci.yml`'],
    [{ kind: 'regraded', before: 'read' }, 'replaces `read` for the job `test` of `ci.yml`'],
    [
      { kind: 'unlimited' },
      "no longer limits the job `test` of `ci.yml`, so the repository's default applies",
    ],
    [
      { kind: 'forks-admitted' },
      'lets pull requests from forks start, with secrets, the job `test` of `ci.yml`',
    ],
    [{ kind: 'secrets-inherited' }, 'hands every secret to the job `test` of `ci.yml`'],
  ])('%j %s', (fact, sentence) => {
    expect(describeResource({ jobs: ['test'], file: 'ci.yml', ...fact })).toBe(sentence);
  });
});
