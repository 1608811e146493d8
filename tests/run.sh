#!/usr/bin/env bash
# Installs the missing packages, builds, and runs the tests.
#
#   tests/run.sh [OPTION OF ctest]...   the unit and end-to-end tests
#   tests/run.sh --all                  also a browser and Slurm for the tests that need them, warnings as
#                                       errors, the linters, the sanitizers and the fuzzers
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$ROOT"
# shellcheck source=jobs/setup.sh
source jobs/setup.sh
# shellcheck source=tests/needs.sh
source tests/needs.sh

everything=false
if [[ ${1:-} == --all ]]; then
  everything=true
  shift
fi

stage() {
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

run_tests() {
  (cd "$1" && ctest --output-on-failure --no-tests=error --parallel "$(cores)" "${@:2}")
}

need_to_build
need_to_test
if $everything; then
  need_to_check
fi
install_missing

stage "build"
build "$ROOT/build" all -DRKATLAS_TESTS=ON -DRKATLAS_WERROR=$everything

if $everything; then
  stage "linters"
  tests/lint.sh
  stage "unit tests under ASan and UBSan"
  build "$ROOT/build/sanitized" unit_tests -DRKATLAS_TESTS=ON -DRKATLAS_SANITIZE=ON
  run_tests build/sanitized --label-regex unit
  stage "fuzzers"
  tests/fuzz/run.sh
fi

stage "tests"
run_tests build "$@"
