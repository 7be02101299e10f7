export default {
  forbidden: [
    {
      name: 'no-cycle',
      comment: 'Move what the files share into one of them, or into a file that both import.',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
  ],
  // Imports of types count too, though the compiler drops them.
  options: { includeOnly: '^(src|action)/', tsPreCompilationDeps: true },
};
