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
