/** Past these, input is refused or the report is marked partial. docs/limits.md explains each. */
export const limits = {
  fileBytes: 2 * 1024 * 1024,
  /** A file up to this size is still searched for secrets. GitHub accepts none that is larger. */
  secretBytes: 100 * 1024 * 1024,
  settingsBytes: 256 * 1024,
  /** Changed files whose lines are read; the rest are still listed and scored. */
  changedFiles: 5000,
  changedBytes: 256 * 1024 * 1024,
  /** Source files that the import graph will parse. */
  graphFiles: 100_000,
  /** Files that are parsed in search of a changed symbol's uses. */
  searchedFiles: 6000,
  commits: 250,
} as const;
