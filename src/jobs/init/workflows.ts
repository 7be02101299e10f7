export interface WorkflowFile {
  path: string;
  content: string;
}

export interface WorkflowOptions {
  /** What follows `uses:`, such as `OWNER/sounding@v1`. */
  action: string;
}

/** The workflows that `sounding init` writes. */
export function reviewWorkflows({ action }: WorkflowOptions): WorkflowFile[] {
  return [
    { path: '.github/workflows/sounding.yml', content: review(action) },
    { path: '.github/workflows/sounding-publish.yml', content: publish(action) },
  ];
}

function steps(action: string): string {
  return `steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ${action}`;
}

function review(action: string): string {
  return `name: Sounding

on:
  pull_request:
    types: [opened, reopened, synchronize, ready_for_review, edited]
  merge_group:
  issue_comment:
    types: [created]

permissions: {}

jobs:
  review:
    if: github.event_name != 'issue_comment'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency:
      group: sounding-review-\${{ github.event.pull_request.number || github.ref }}
      cancel-in-progress: true
    permissions:
      contents: read
      issues: write # reads linked issues, and creates the risk labels
      pull-requests: write # the comment, the label and suggestions
      checks: write
    ${steps(action)}

  # Checks out the default branch. A pull request's code is read from git objects and never run.
  command:
    if: github.event_name == 'issue_comment' && contains(github.event.comment.body, '/sounding')
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write # \`/sounding record\` and \`/sounding docs fix\`
      issues: write
      pull-requests: write
      checks: write
    ${steps(action)}
`;
}

function publish(action: string): string {
  return `# Runs for forks and Dependabot get a read-only token. This posts the report that they made.
name: Sounding publish

on:
  workflow_run:
    workflows: [Sounding]
    types: [completed]

permissions: {}

jobs:
  publish:
    if: >-
      github.event.workflow_run.event == 'pull_request' &&
      (github.event.workflow_run.head_repository.full_name != github.repository ||
      github.event.workflow_run.actor.login == 'dependabot[bot]')
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      actions: read # the report's artifact
      contents: read
      issues: write # creates the risk labels
      pull-requests: write
      checks: write
    ${steps(action)}
        with:
          mode: publish
`;
}
