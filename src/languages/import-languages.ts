import type { LanguageEntry } from './import-language.js';

export const importLanguages: readonly LanguageEntry[] = [
  {
    name: 'javascript',
    files: /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/,
    related: /\.(json|s?css|less)$|pnpm-workspace\.yaml$/,
    cyclesMatter: true,
    load: () => import('./javascript/imports.js'),
  },
  {
    name: 'python',
    files: /\.pyi?$/,
    related: /(^|\/)(pyproject\.toml|setup\.cfg)$/,
    cyclesMatter: true,
    load: () => import('./python/imports.js'),
  },
  {
    name: 'go',
    files: /\.go$/,
    related: /(^|\/)go\.mod$/,
    cyclesMatter: false,
    load: () => import('./go/imports.js'),
  },
  {
    name: 'java',
    files: /\.java$/,
    related: /\.java$/,
    cyclesMatter: false,
    load: () => import('./java/imports.js'),
  },
  {
    name: 'rust',
    files: /\.rs$/,
    related: /(^|\/)Cargo\.toml$/,
    cyclesMatter: false,
    load: () => import('./rust/imports.js'),
  },
];

export function importLanguageOf(path: string): LanguageEntry | undefined {
  return importLanguages.find((language) => language.files.test(path));
}
