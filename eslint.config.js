import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder may import from its own layer and from those after it. */
const layers = [
  ['app', 'cli'],
  ['jobs'],
  ['agents', 'git-tools'],
  ['github', 'notion', 'narration'],
  ['render'],
  ['report'],
  ['wording'],
  ['findings'],
  ['docs-gate'],
  ['facts'],
  ['languages'],
  ['formats'],
  ['readers', 'secrets'],
  ['change', 'config'],
  ['git'],
  ['text', 'system'],
];

/** Packages that reach outside the process, and the only folders that may import them. */
const gateways = [
  { packages: ['@actions/*'], folders: [] },
  { packages: ['probot', 'pg-boss', '@electric-sql/*'], folders: ['app'] },
  { packages: ['@octokit/*'], folders: ['github', 'app'] },
  { packages: ['@notionhq/*'], folders: ['notion'] },
  // Version 7, under an alias so that the packages that need 6 still share one copy.
  { packages: ['undici7'], folders: ['system'] },
  { packages: ['node:child_process'], folders: ['git', 'system', 'agents', 'app'] },
];

function importRules(folder, depth) {
  const above = layers.slice(0, depth).flat();
  const patterns = gateways
    .filter((gateway) => !gateway.folders.includes(folder))
    .map((gateway) => ({ group: gateway.packages, message: `src/${folder} may not use this.` }));
  patterns.push({
    regex: `^(\\.\\./)+(${['action', ...above].join('|')})/`,
    message: 'Imports point one way: hosts -> jobs -> features -> change -> git.',
  });
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist/', 'coverage/', 'examples/'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { noInlineConfig: true },
    rules: {
      eqeqeq: 'error',
      'func-style': ['error', 'declaration'],
      'no-nested-ternary': 'error',
      // Stripping control characters from user text is a routine job here.
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts', 'action/**/*.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { 'max-lines': ['error', 400] },
  },
  layers.flatMap((folders, depth) => folders.map((folder) => importRules(folder, depth))),
  {
    files: ['src/**/*.ts'],
    ignores: ['src/app/**', 'src/cli/**', 'src/git/process.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Hosts read the environment.' },
      ],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['templates/**/*.js'], languageOptions: { globals: globals.browser } },
);
