/** Those of `values` that secretlint knows as a vendor's token, each with the rule's name. */
export async function identifyTokens(values: readonly string[]): Promise<Map<string, string>> {
  const identified = new Map<string, string>();
  if (values.length === 0) return identified;
  const [{ lintSource }, { creator }] = await Promise.all([
    import('@secretlint/core'),
    import('@secretlint/secretlint-rule-preset-recommend'),
  ]);
  // One call for all: secretlint's profiler keeps a record of each, and searches them on the next.
  // Given values alone, it also cannot be silenced by a `secretlint-disable` comment in the change.
  const { messages } = await lintSource({
    source: { content: values.join('\n'), filePath: 'values.txt', contentType: 'text' },
    options: {
      config: { rules: [{ id: creator.meta.id, rule: creator }] },
      maskSecrets: true,
      noPhysicFilePath: true,
    },
  });
  for (const { loc, ruleId } of messages) {
    const value = values[loc.start.line - 1];
    if (value) identified.set(value, `${ruleId.replace('@secretlint/secretlint-rule-', '')}-token`);
  }
  return identified;
}
