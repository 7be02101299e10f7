#!/usr/bin/env bash
# Tags a commit that is HEAD plus the built dist/ as vX.Y.Z, and moves vX to it. No branch gets it.
set -euo pipefail

version="$(node --print 'require("./package.json").version')"
if [ ! -f dist/action/main.js ]; then
  echo 'There is no bundle. Run `npm run build` first.' >&2
  exit 2
fi
if [ -n "$(git ls-remote --tags origin "refs/tags/v$version")" ]; then
  echo "v$version is already released. Raise the version in package.json." >&2
  exit 2
fi

folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
export GIT_INDEX_FILE="$folder/index"
git read-tree HEAD
git add --force dist
commit="$(git commit-tree -p HEAD -m "Release $version" "$(git write-tree)")"

refs=("$commit:refs/tags/v$version")
# Those who follow the major tag did not ask for a pre-release.
[[ "$version" == *-* ]] || refs+=("+$commit:refs/tags/v${version%%.*}")
git push --quiet --atomic origin "${refs[@]}"
echo "v$version"
