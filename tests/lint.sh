#!/usr/bin/env bash
# Runs every linter on every source. It needs build/, configured with the tests.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
python=$(PATH=/usr/bin:$PATH command -v python3)

sources() {
  find "${@:2}" -name "$1" -not -path '*/node_modules/*' -print0
}

sources '*.[ch]' src tests | xargs -0 clang-format --dry-run --Werror
sources '*.sh' jobs tests | xargs -0 shellcheck --external-sources .ci/run packaging/rkatlas.bash
"$python" -m black --quiet --check --diff --line-length 110 tests
"$python" -m flake8 tests
sources '*.py' tests -not -path 'tests/e2e/*' |
  MYPYPATH=tests/e2e xargs -0 "$python" -m mypy --cache-dir=build/mypy --disallow-untyped-defs \
    --follow-imports=skip --ignore-missing-imports --no-site-packages --no-error-summary
tests/lint-web.sh
"$python" tests/layers.py

# A *_lanes.c file is listed once for each instruction set, and one reading of it is enough.
database=build/tidy
mkdir -p "$database"
"$python" - build/compile_commands.json >"$database/compile_commands.json" <<'PYTHON'
import json, sys
commands = json.load(open(sys.argv[1]))
json.dump([c for c in commands if "-DLANES_ISA=" not in c["command"] or "=portable" in c["command"]], sys.stdout)
PYTHON
sources '*.c' src tests | xargs -0 -n 4 -P "$(nproc)" clang-tidy --quiet -p "$database" 2>&1 |
  { grep -v -E '^[0-9]+ warnings? generated\.$' || true; }
echo "the linters found nothing"
