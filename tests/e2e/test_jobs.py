"""jobs/local.sh, its installing of packages, and jobs/pbs.sh against stand-ins for PBS's commands."""

import os
import re
import subprocess

import pytest

from harness import ENVIRONMENT, PROGRAM, ROOT, rows, write_config
from running import ENDLESS, journal_bytes


def script(*command, cwd, **env):
    env = ENVIRONMENT | {"RKATLAS": PROGRAM, "PATH": f"{cwd}:{os.environ['PATH']}"} | env
    return subprocess.run(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True)


def stand_in(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def test_local_maps_erk4(tmp_path):
    done = script(ROOT / "jobs" / "local.sh", ROOT / "configs" / "erk4.yaml", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert 1.13 < float(re.search(r"best: +r = (\S+)", done.stdout)[1]) <= 1.1437286
    assert done.stdout.splitlines()[-1].endswith("rkatlas best results/erk4.h5")
    assert (tmp_path / "results" / "erk4.html").stat().st_size > 0
    good = rows(tmp_path / "results" / "erk4.h5", "--where", "r > 1")
    assert len(good) > 50
    assert all(1 < float(row["bsi"]) < 100 and row["heat_verdict"] == "converges" for row in good)


def test_local_passes_on_a_mistake(tmp_path):
    done = script(ROOT / "jobs" / "local.sh", write_config(tmp_path, "methods: [rk5]"), cwd=tmp_path)
    assert done.returncode == 2 and done.stderr.count("survey.yaml:1:11") == 1


@pytest.mark.parametrize("modules, installs", [("", True), ("petsc/3.20", False)])
def test_only_what_is_missing_is_installed(tmp_path, modules, installs):
    stand_in(tmp_path / "apt-get", 'echo "$@" >>calls')
    stand_in(tmp_path / "sudo", '"$@"')
    steps = 'source "$0"; need libpetsc-real-dev has_petsc; need libabsent-dev has_library absent'
    steps += "; install_missing"
    done = script("bash", "-c", steps, ROOT / "jobs" / "setup.sh", cwd=tmp_path, LOADEDMODULES=modules)
    assert done.stderr.endswith(": libabsent-dev\n")
    assert (tmp_path / "calls").exists() == installs
    assert not installs or (tmp_path / "calls").read_text().endswith("recommends libabsent-dev\n")


def test_the_warning_of_the_time_limit_does_not_end_a_merge(tmp_path):
    stand_in(tmp_path / "squeue", "")
    stand_in(tmp_path / "merger", "kill -USR1 $$")
    job = {"SLURM_JOB_ID": "7", "RKATLAS": str(tmp_path / "merger")}
    assert script(ROOT / "jobs" / "slurm.sh", "--merge", cwd=tmp_path, **job).returncode == 0


def test_pbs_stops_before_its_wall_time_and_submits_itself_again(tmp_path):
    listing = ["Job_Name = rkatlas", "queue = work", "Resource_List.walltime = 00:00:02"]
    listing += ["Resource_List.select = 1:ncpus=2:mpi", "\tprocs=2"]
    (tmp_path / "listing").write_text(
        "".join(f"{line}\n" if line[0] == "\t" else f"    {line}\n" for line in listing)
    )
    stand_in(tmp_path / "qstat", "cat listing")
    stand_in(tmp_path / "qsub", 'echo "$* $RKATLAS_RESTARTS" >submitted')
    job = {
        "PBS_JOBID": "7.server",
        "PBS_O_WORKDIR": str(tmp_path),
        "CONFIG": str(write_config(tmp_path, ENDLESS)),
    }
    assert script(ROOT / "jobs" / "pbs.sh", cwd=tmp_path, **job).returncode == 75
    assert journal_bytes(tmp_path / "results" / "survey.h5") > 0
    submitted = (tmp_path / "submitted").read_text()
    assert "-q work -l walltime=00:00:02 -l select=1:ncpus=2:mpiprocs=2" in submitted
    assert submitted.endswith("pbs.sh 49\n")
