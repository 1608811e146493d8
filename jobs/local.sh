#!/usr/bin/env bash
# Surveys a config on all the cores of this machine, and leaves a report beside the atlas.
# In a checkout it first installs the missing packages and builds.
#
#   jobs/local.sh CONFIG [OPTION OF `rkatlas run`]...
#
# RKATLAS_RANKS sets the number of ranks, and RKATLAS names a program to use as it is.
set -euo pipefail

ROOT=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
# shellcheck source=jobs/setup.sh
source "$ROOT/jobs/setup.sh"
if (($# == 0)) || [[ $1 == -h || $1 == --help ]]; then
  sed -n '2,7s/^# \?//p' "${BASH_SOURCE[0]}" >&2
  exit $(($# == 0 ? 2 : 0))
fi

if [[ -n ${RKATLAS:-} ]]; then
  program=$RKATLAS
elif [[ -f $ROOT/CMakeLists.txt ]]; then
  need_to_build
  install_missing
  build "$ROOT/build" rkatlas
  program=$ROOT/build/rkatlas
elif [[ -x $ROOT/../../bin/rkatlas ]]; then
  program=$(readlink -f "$ROOT/../../bin/rkatlas") # this script is in PREFIX/share/rkatlas/jobs
else
  program=rkatlas
fi

# One machine needs no network, and a container often has no user but root.
export OMPI_MCA_pml=${OMPI_MCA_pml:-ob1} OMPI_MCA_btl=${OMPI_MCA_btl:-self,vader}
export OMPI_MCA_oob_tcp_if_include=${OMPI_MCA_oob_tcp_if_include:-lo}
export OMPI_MCA_btl_vader_single_copy_mechanism=none OPENBLAS_NUM_THREADS=1
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
export OMPI_MCA_orte_execute_quiet=1 # rkatlas explains its own exit status
if ((EUID == 0)); then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

summary=$(mpirun -n "${RKATLAS_RANKS:-$(cores)}" "$program" run "$@")
atlas=$(sed -n 's/^atlas: *//p' <<<"$summary")
grep -v '^next:' <<<"$summary"

report=${atlas%.h5}.html
"$program" report "$atlas" -o "$report" >/dev/null
printf 'report: %s\n' "$report"

next=$(sed -n 's/^next: *rkatlas //p' <<<"$summary")
if [[ $(command -v rkatlas) -ef $program ]]; then
  program=rkatlas
fi
printf 'next:   %q %s\n' "${program#"$PWD"/}" "$next"
