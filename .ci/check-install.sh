#!/usr/bin/env bash
# Installs the committed tree as a user would, from a git URL and from a tarball, and uses it from outside the checkout.
set -euo pipefail
project="$(cd "$(dirname "$0")/.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git init --quiet sample
mkdir sample/billing
printf 'def charge(card):\n    return card\n' >sample/billing/charge.py
printf 'services:\n  db:\n    image: postgres:17\n' >sample/compose.yaml
git -C sample add .
git -C sample -c user.name=CI -c user.email=ci@example.com commit --quiet --message 'Charge cards'

use_installed() {
  mkdir "$1"
  pushd "$1" >/dev/null
  echo '{ "type": "module", "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$2" >/dev/null
  npx --no-install sounding analyze 'HEAD^0' --repo ../sample --out out --format markdown >comment.txt
  grep -q 'Level C' comment.txt
  grep -q '`charge`' comment.txt
  grep -q '<html' out/*.html
  npx --no-install sounding init --repo ../sample --dry-run >/dev/null 2>&1

  cat >use.ts <<'TS'
import { analyze, renderComment, type Report } from 'sounding';
const report: Report = await analyze({ repo: '../sample', target: 'HEAD^0' });
const level: 'A' | 'B' | 'C' = report.risk.level;
if (level !== 'C' || !renderComment(report).includes('billing')) throw new Error('wrong report');
TS
  "$project/node_modules/.bin/tsc" --strict --skipLibCheck --module nodenext --target es2023 use.ts
  node use.js
  popd >/dev/null
  echo "Installed from $1 and ran."
}

use_installed git "git+file://$project#$(git -C "$project" rev-parse HEAD)"
tarball="$(cd "$project" && npm pack --silent --pack-destination "$scratch" | tail -1)"
use_installed tarball "$scratch/$tarball"
