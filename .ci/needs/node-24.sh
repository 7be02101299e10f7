# The Action's runtime, whichever Node runs the tests.
if [[ "$(node --version)" == v24.* ]]; then
  TEST_NODE_24="$(command -v node)"
else
  node_24_folder="$(mktemp -d)"
  remove_node_24() { rm -rf "$node_24_folder"; }
  cleanups+=(remove_node_24)
  npm install --prefix "$node_24_folder" --no-audit --no-fund --loglevel=error node@24 >/dev/null
  TEST_NODE_24="$node_24_folder/node_modules/node/bin/node"
fi
[[ "$("$TEST_NODE_24" --version)" == v24.* ]]
export TEST_NODE_24
