#!/bin/sh
# Checks the types, the style and the layout of the report's scripts.
# Debian packages: node-typescript, eslint, clang-format.
set -eu
cd "$(dirname "$0")/../src/view/report/web"

tsc --allowJs --checkJs --strict --noEmit --noImplicitReturns --noUnusedParameters \
  --target es2020 --lib es2020,dom,dom.iterable --typeRoots .  --skipLibCheck ./*.js

# The scripts share one scope in the page, so they are linted as one text.
cat tools.js data.js view.js frame.js chart.js pointer.js point.js about.js controls.js main.js |
  eslint --no-eslintrc --config eslint.json --max-warnings 0 --stdin --stdin-filename scripts.js

clang-format --dry-run --Werror ./*.js
