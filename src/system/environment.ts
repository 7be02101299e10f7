/** Environment variables as a host hands them down. */
export type Environment = Readonly<Record<string, string | undefined>>;
