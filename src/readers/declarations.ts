export interface Flag {
  /** Every spelling, with its dashes; the first is the one to show. */
  names: string[];
  line: number;
  /** The subcommand that takes it, where the declaration says. */
  command?: string;
  required?: boolean;
  fallback?: string;
}

export interface Variable {
  name: string;
  line: number;
  /** The program stops without it. */
  required?: boolean;
  /** Its default, as written. */
  fallback?: string;
  /** Only listed in a dotenv file, not read. */
  listed?: boolean;
}

export interface Setting {
  name: string;
  line: number;
  /** The value that the project ships, or the default. */
  value?: string;
  required?: boolean;
  /** The product defines or reads the key here, so users may set it. Otherwise a file only gives it a value. */
  declared?: boolean;
}

export interface Dependency {
  ecosystem: 'npm' | 'python' | 'go' | 'cargo' | 'maven' | 'action';
  name: string;
  /** What stays the same when the name is respelled or carries a major version. */
  identity?: string;
  /** As written; `''` when it is left open or set elsewhere. */
  version: string;
  line: number;
  /** `peer` and `runtime` are supplied by whoever uses the package. */
  role: 'production' | 'development' | 'peer' | 'runtime';
  /** A version that other manifests refer to; that it comes or goes says nothing. */
  isProperty?: boolean;
}

/** Makes the dependencies of one ecosystem. */
export function dependencyMaker(ecosystem: Dependency['ecosystem']) {
  return (
    name: string,
    version: string | undefined,
    line: number,
    role: Dependency['role'],
  ): Dependency => ({ ecosystem, name, version: version ?? '', line, role });
}

export interface Grant {
  level: string;
  line: number;
}

/** A job of a workflow. */
export interface Job {
  name: string;
  line: number;
  /** By scope; `*` stands for all. Absent when the repository's default applies. */
  grants?: Map<string, Grant>;
  /** What else hands the job secrets, with the line that does so. */
  exposures: Map<string, number>;
}
