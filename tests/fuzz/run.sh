#!/usr/bin/env bash
# Builds each tests/fuzz/NAME.c with libFuzzer under ASan and UBSan, and runs it with a fixed seed.
#
#   tests/fuzz/run.sh [NAME]...     all of them, or those named; the project must be built in build/
#
# FUZZ_SECONDS (5) is the time for each, and FUZZ_SEED (1) the seed. Finds are left in build/fuzz/NAME/.
#
# A harness names the sources that it tests on a line " * Instruments: PATH...", as files or folders. Those
# are compiled again, and the rest comes from the libraries in build/. It starts from the inputs in
# seeds/NAME/ and the words in NAME.dict, if they exist.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
WORK=build/fuzz
PACKAGES=(PETSc SLEPc mpi-c hdf5 yaml-0.1 lapacke lapack blas libxxhash)
SANITIZERS=address,undefined

names=("$@")
if ((${#names[@]} == 0)); then
  mapfile -t names < <(basename -s .c tests/fuzz/*.c)
fi

sources_of() {
  local paths
  read -ra paths <<<"$(sed -n 's/^.* Instruments: \([^*]*\).*$/\1/p' "tests/fuzz/$1.c")"
  if ((${#paths[@]} == 0)); then
    echo "tests/fuzz/$1.c has no line \"Instruments: PATH...\"" >&2
    return 1
  fi
  find "tests/fuzz/$1.c" src/base "${paths[@]}" -name '*.c' ! -name '*_lanes.c' | sort -u
}

# One rule a source, so that make compiles them side by side, and only those that have changed.
write_makefile() {
  local name sources
  echo "FLAGS = -std=c11 -D_GNU_SOURCE -O1 -gline-tables-only -ffp-contract=off -fno-sanitize-recover=all"
  echo "INCLUDES = -Isrc -Itests $(pkg-config --cflags "${PACKAGES[@]}")"
  echo "LAYERS = \$(wildcard build/src/librkatlas_*.a)"
  echo "LIBRARIES = -Wl,--copy-dt-needed-entries $(pkg-config --libs "${PACKAGES[@]}") -lhdf5_hl -lm"
  echo "$WORK/%.o: %.c"
  printf '\t%s\n' "mkdir -p \$(@D)" \
    "clang \$(FLAGS) \$(INCLUDES) -fsanitize=fuzzer-no-link,$SANITIZERS -MMD -MP -c \$< -o \$@"
  for name in "${names[@]}"; do
    sources=$(sources_of "$name" | paste -s -d ' ')
    echo "OBJECTS_$name = \$(patsubst %.c,$WORK/%.o,$sources)"
    echo "-include \$(OBJECTS_$name:.o=.d)"
    echo "$WORK/$name/fuzzer: \$(OBJECTS_$name) \$(LAYERS)"
    printf '\t%s\n' "mkdir -p \$(@D)" \
      "clang -fsanitize=fuzzer,$SANITIZERS -Wl,--start-group \$^ -Wl,--end-group \$(LIBRARIES) -o \$@"
    echo "all: $WORK/$name/fuzzer"
  done
}

fuzz() {
  local folder=$WORK/$1
  local options=(-seed="${FUZZ_SEED:-1}" -max_total_time="${FUZZ_SECONDS:-5}" -timeout=20 -print_funcs=0
    -artifact_prefix="$folder/")
  rm -rf "$folder/corpus"
  mkdir "$folder/corpus"
  if [[ -d tests/fuzz/seeds/$1 ]]; then
    cp "tests/fuzz/seeds/$1"/* "$folder/corpus"
  fi
  if [[ -f tests/fuzz/$1.dict ]]; then
    options+=(-dict="tests/fuzz/$1.dict")
  fi
  if ! "$folder/fuzzer" "${options[@]}" "$folder/corpus" >"$folder/log" 2>&1; then
    tail -n 60 "$folder/log"
    echo "$1: FAILED; the input is in $folder"
    return 1
  fi
  echo "$1: $(tail -n 1 "$folder/log")"
}

mkdir -p "$WORK"
write_makefile >"$WORK/Makefile"
make --silent --jobs="$(nproc)" --file="$WORK/Makefile" all

status=0
for name in "${names[@]}"; do
  fuzz "$name" || status=1
done
exit "$status"
