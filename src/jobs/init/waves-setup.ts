import { presets } from '../../agents/engine/workers/agent.js';
import type { WorkflowFile, WorkflowOptions } from './workflows.js';

/** The workflow and the issue form that `sounding init` writes for waves. */
export function wavesFiles({ action }: WorkflowOptions): WorkflowFile[] {
  return [
    { path: '.github/workflows/sounding-waves.yml', content: workflow(action) },
    { path: '.github/ISSUE_TEMPLATE/sounding-task.yml', content: issueForm },
  ];
}

function workflow(action: string): string {
  return `# Turns issues labelled sounding:ready into pull requests. It is off until the repository
# variable SOUNDING_AGENT names an agent: claude, codex, gemini, opencode or aider.
name: Sounding waves

on:
  schedule:
    - cron: '17 * * * *'
  workflow_dispatch:
  issues:
    types: [labeled, unlabeled, closed]
  issue_comment:
    types: [created]

permissions: {}

jobs:
  waves:
    if: >-
      vars.SOUNDING_AGENT != '' &&
      (github.event.label == null || startsWith(github.event.label.name, 'sounding:')) &&
      (github.event.comment == null ||
      contains(github.event.comment.body, '/sounding run') ||
      contains(github.event.comment.body, '/sounding retry'))
    runs-on: ubuntu-latest
    timeout-minutes: 180
    concurrency: sounding-waves
    permissions:
      contents: write # branches, and the plan on sounding/state
      issues: write
      pull-requests: write
      checks: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Install the sandbox and the agent
        env:
          AGENT: \${{ vars.SOUNDING_AGENT }}
        run: |
          sudo apt-get update -qq && sudo apt-get install -qq bubblewrap
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          case "$AGENT" in
${presets.map(({ name, install }) => `            ${name}) ${install} ;;`).join('\n')}
          esac
      - uses: ${action}
        with:
          mode: waves
          agent: \${{ vars.SOUNDING_AGENT }}
          time-limit: 165 # Stops and saves before timeout-minutes. The job's own token lasts that long.
          # To have the pull requests start your CI, act as an App of your own:
          # app-id: \${{ vars.SOUNDING_APP_ID }}
          # app-key: \${{ secrets.SOUNDING_APP_KEY }}
        env: # Delete the keys that your agent does not need.
          ANTHROPIC_API_KEY: \${{ secrets.ANTHROPIC_API_KEY }}
          OPENAI_API_KEY: \${{ secrets.OPENAI_API_KEY }}
          GEMINI_API_KEY: \${{ secrets.GEMINI_API_KEY }}
`;
}

/** It applies no label: that would be the author's, and a label counts only from a maintainer. */
const issueForm = `name: Task for Sounding
description: A change that an agent can make and a command can prove
body:
  - type: markdown
    attributes:
      value: Work starts when a maintainer applies the label \`sounding:ready\`.
  - type: textarea
    id: objective
    attributes:
      label: Objective
      description: What should be true afterwards?
    validations:
      required: true
  - type: textarea
    id: scope
    attributes:
      label: Scope
      description: The files, folders or globs that may change, one a line. Left empty, it is inferred.
      render: text
  - type: textarea
    id: constraints
    attributes:
      label: Constraints
      description: What the agent must not do.
  - type: textarea
    id: invariants
    attributes:
      label: Invariants
      description: What must stay true.
  - type: textarea
    id: proof
    attributes:
      label: Proof
      description: A command that passes once it is done. Left empty, the repository's tests are used.
      render: shell
  - type: dropdown
    id: priority
    attributes:
      label: Priority
      options: [high, medium, low]
      default: 1
  - type: input
    id: dependencies
    attributes:
      label: Depends on
      placeholder: '#12, #15'
`;
