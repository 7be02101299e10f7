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
