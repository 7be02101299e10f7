name: Sounding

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
      group: sounding-review-${{ github.event.pull_request.number || github.ref }}
      cancel-in-progress: true
    permissions:
      contents: read
      issues: write # reads linked issues, and creates the risk labels
      pull-requests: write # the comment, the label and suggestions
      checks: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./

  # Checks out the default branch. A pull request's code is read from git objects and never run.
  command:
    if: github.event_name == 'issue_comment' && contains(github.event.comment.body, '/sounding')
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write # `/sounding record` and `/sounding docs fix`
      issues: write
      pull-requests: write
      checks: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./
