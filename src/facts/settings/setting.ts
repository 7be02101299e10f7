export interface Setting {
  name: string;
  line: number;
  /** The value that the project ships, or the default. */
  value?: string;
  required?: boolean;
  /** The product defines or reads the key here, so users may set it. Otherwise a file only gives it a value. */
  declared?: boolean;
}
