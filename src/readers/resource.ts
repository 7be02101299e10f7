/** One thing that is true of a resource: its `image` is `postgres:16`. */
export interface Trait {
  label: string;
  /** The label is the name of an attribute, as the file writes it. */
  isAttribute?: boolean;
  value: string;
  /** Gaining an `exposure` or losing a `protection` widens access; losing an `offer` breaks its users. */
  effects?: readonly ('exposure' | 'protection' | 'offer')[];
}

export interface Resource {
  /** Unique among resources of the same noun. */
  name: string;
  noun: string;
  line: number;
  traits: Trait[];
  /** It says who may do what. */
  grants?: boolean;
  /** Removing it deletes data. */
  stateful?: boolean;
  /** Its file adds to another, for one environment. */
  overlay?: boolean;
  /** A former name, which the change declares. */
  movedFrom?: string;
}
