name: Sounding
description: Risk, impact and docs reports for pull requests, computed from the repository
branding:
  icon: anchor
  color: blue

inputs:
  github-token:
    description: The token that reads the repository and posts the report.
    default: ${{ github.token }}
  mode:
    description: '`review`, `publish`, `waves`, or `auto` to choose by the event.'
    default: auto
  fail-on:
    description: Fails the step at a level (`B`), at a score (`14`) or on `breaking`, `cycle`, `secret`, `docs`, `untested` or `partial`. Separate several with commas. Replaces `review.failOn`.
  dry-run:
    description: Makes the summary and outputs, lists what it would write to GitHub, and writes none of it.
    default: 'false'
  fast:
    description: Documents every change at level A. The score is still computed. Replaces `risk.fast`.
  docs-build:
    description: Runs the docs site's own build, with no token in its environment. On `pull_request` and `merge_group` only.
    default: 'false'
  commit-record:
    description: "Commits the design record and impact document to the pull request's branch. Needs `contents: write`. Replaces `review.commitRecord`."
  cache-dir:
    description: The folder that keeps parsed files between runs, for use with `actions/cache`.
  upload-artifact:
    description: Uploads the report and every document as an artifact.
    default: 'true'
  artifact-name:
    description: The artifact that `review` uploads and `publish` reads.
    default: sounding-report
  report-path:
    description: For `publish`, a `report.json` (or its folder) that an earlier step downloaded, read in place of the artifact.
  pull-request:
    description: The number of the pull request to review, on an event that names none.
  path:
    description: Where the repository is checked out, relative to the workspace.
  model:
    description: 'The model that adds prose: `anthropic/NAME`, `openai/NAME`, or a name on the server at `model-url`.'
  model-key:
    description: 'The key for `model`. Pass it from a secret.'
  model-url:
    description: 'The address of an OpenAI-compatible server.'
  lang:
    description: 'The language that the model writes in, such as `ko`.'
  notion-token:
    description: 'The token of a Notion connection. With it, the design record is published there.'
  notion-parent:
    description: 'The link or id of the Notion database or page that holds the records.'
  agent:
    description: 'For `waves`, the agent: `claude`, `codex`, `gemini`, `opencode` or `aider`. Replaces `waves.agent`.'
  agent-command:
    description: 'For `waves`, a shell command that starts a worker, in place of `agent`.'
  agent-model:
    description: 'The model that the agent should use.'
  agent-env:
    description: 'The names of more variables to pass on to the agent, separated by commas.'
  sandbox:
    description: '`auto` confines agents and proofs with bubblewrap. `none` lets them reach all that the job can.'
    default: auto
  time-limit:
    description: "For `waves`, the minutes after which it stops and saves its state. Keep it below the job's timeout."
  app-id:
    description: 'For `waves`, the id of a GitHub App to act as, in place of `github-token`. Its tokens are renewed.'
  app-key:
    description: 'The private key for `app-id`. Pass it from a secret.'
  workflow-token:
    description: 'Leave this as it is. It tells `waves` whether `github-token` lasts as long as the job.'
    default: ${{ github.token }}

outputs:
  risk-score:
    description: The total of the risk rubric.
  risk-level:
    description: '`A`, `B` or `C`.'
  report-path:
    description: The path of `report.json`.
  documents-path:
    description: The folder that holds the report, the comment and every document.
  comment-url:
    description: The report's comment, if one was posted.
  notion-url:
    description: 'The design record in Notion, if it is there.'
  model-tokens:
    description: 'The tokens that the model used for this review.'
  waves:
    description: For `waves`, the issues that were started, as a JSON list of lists. In a dry run, those that would be.
  pull-requests:
    description: For `waves`, the numbers of the pull requests that it opened, as a JSON list.

runs:
  using: node24
  main: action/index.js
