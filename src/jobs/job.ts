import type { Git } from '../git/git.js';
import type { GitHub } from '../github/client.js';
import type { Environment } from '../system/environment.js';

export interface StoredFile {
  name: string;
  content: string;
}

/** What a host gives every job that works on GitHub. */
export interface Job {
  github: GitHub;
  /** A clone, a shallow checkout or a bare mirror. Missing commits are fetched into it. */
  repo: string;
  /** The user's work tree, where that is not `repo`. A docs build runs there. */
  checkout?: Git;
  /** A remote's name or URL. Defaults to the repository's own remote, then to GitHub's URL. */
  remote?: string;

  /** `false` turns the cache off; a path keeps it in that folder. */
  cache?: boolean | string;
  /** The operator's variables: model, Notion, agents. A repository never sets them. */
  env?: Environment;
  /** Stores the HTML report and gives its URL, or `undefined` when it may not be served. */
  storeHtml?: (html: string) => Promise<string | undefined>;
  /** In place of `storeHtml`: keeps the report and every document, and gives their address. */
  storeFiles?: (files: readonly StoredFile[]) => Promise<string | undefined>;
  /** Where the documents can be found when neither of those says. */
  documentsUrl?: string;
  /** These two replace the repository's settings. */
  failOn?: string;
  fast?: boolean;
  log?: (message: string) => void;
}
