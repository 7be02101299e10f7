# The manifest that registration sends to GitHub. docs/app.md explains each permission.
# Changing this file does not change an App that is already registered.
name: Sounding
description: Measures how deep a pull request goes, and writes it up to that depth.
public: false

default_permissions:
  checks: write
  contents: write
  issues: write
  merge_queues: read
  metadata: read
  pull_requests: write

default_events:
  - check_run
  - check_suite
  - issue_comment
  - issues
  - merge_group
  - pull_request
  - repository
