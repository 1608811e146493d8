#!/usr/bin/env bash
# A survey as a PBS job that saves its work before the wall time, and submits itself again until it is done.
#
#   qsub -l select=4:ncpus=32:mpiprocs=32 -l walltime=2:00:00 -v CONFIG=configs/erk4.yaml jobs/pbs.sh
#
# Further variables for -v: OPTIONS for `rkatlas run`, RKATLAS for the program, and RKATLAS_RESTARTS for the
# most new submissions (50).
#
#PBS -N rkatlas
#PBS -j oe

# The site's modules: those that rkatlas was built with.
# module load openmpi petsc slepc hdf5

set -u
readonly STOPPED=75 MARGIN_SECONDS=60
export OPENBLAS_NUM_THREADS=1

# One attribute of this job. qstat folds long lines, and starts each continuation with a tab.
attribute() {
  qstat -f "$PBS_JOBID" | sed -z 's/\n\t//g' | sed -n "s/^ *$1 = //p"
}

submit_again() {
  local flags=(-N "$(attribute Job_Name)" -q "$(attribute queue)") resource value
  value=$(attribute Account_Name)
  [[ -z $value ]] || flags+=(-A "$value")
  for resource in walltime select place; do
    value=$(attribute "Resource_List.$resource")
    [[ -z $value ]] || flags+=(-l "$resource=$value")
  done
  export CONFIG OPTIONS=${OPTIONS:-} RKATLAS=$program RKATLAS_RESTARTS=$((restarts - 1))
  qsub "${flags[@]}" -v CONFIG,OPTIONS,RKATLAS,RKATLAS_RESTARTS "$script"
}

script=$(readlink -f "$0")
cd "${PBS_O_WORKDIR:?submit this script with qsub}" || exit 2
: "${CONFIG:?name the config with qsub -v CONFIG=FILE}"
restarts=${RKATLAS_RESTARTS:-50}
program=$(command -v "${RKATLAS:-build/rkatlas}" || command -v rkatlas) || {
  echo "rkatlas: error: cannot find the program; build it, or set RKATLAS to its path" >&2
  exit 2
}

# PBS sends no warning signal, so the run watches the clock.
read -ra options <<<"${OPTIONS:-}"
if [[ $(attribute Resource_List.walltime) =~ ^([0-9]+):([0-9]+):([0-9]+)$ ]]; then
  seconds=$((10#${BASH_REMATCH[1]} * 3600 + 10#${BASH_REMATCH[2]} * 60 + 10#${BASH_REMATCH[3]}))
  limit=$((seconds > 2 * MARGIN_SECONDS ? seconds - MARGIN_SECONDS : (seconds + 1) / 2))
  options=(--time-limit "$limit" "${options[@]}")
fi

mpirun "$program" run "$CONFIG" "${options[@]}"
status=$?
if ((status == STOPPED && restarts > 0)); then
  submit_again
fi
exit "$status"
