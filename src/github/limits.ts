/** What GitHub accepts. */
export const githubLimits = {
  commentCharacters: 65_536,
  checkSummaryBytes: 65_535,
  annotationsPerRequest: 50,
  annotationTitle: 255,
  jobSummaryBytes: 1024 * 1024,
  /** Of each level, for annotations made by workflow commands. */
  annotationsPerStep: 10,
} as const;
