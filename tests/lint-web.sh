#!/bin/sh
# Checks the types, the style and the layout of the report's scripts.
# Debian packages: node-typescript, eslint, clang-format.
set -eu
cd "$(dirname "$0")/../src/view/report/web"

tsc --allowJs --checkJs --strict --noEmit --noImplicitReturns --noUnusedParameters \
  --target es2020 --lib es2020,dom,dom.iterable --typeRoots .  --skipLibCheck ./*.js

# The scripts share one scope in the page, so they are linted as one text. Debian's eslint finds its
# modules under another build of Node.js only through NODE_PATH.
cat ./*.js |
  NODE_PATH=/usr/share/nodejs eslint --format unix --no-eslintrc --config eslint.json --max-warnings 0 --stdin --stdin-filename scripts.js

clang-format --dry-run --Werror ./*.js
