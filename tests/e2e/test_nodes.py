"""Runs as on several nodes: a preloaded library plays their MPI and their file system."""

import subprocess

import pytest

from harness import ENVIRONMENT, PROGRAM, rkatlas, survey, write_config
from running import MIXED, contents

SMALLER = ("--set", "parameters.d.points=100")

# Each rank is a node of its own, and MPI allows no second thread. A rank's first LOST_WRITES writes of
# doubles to the data file are lost.
STAND_IN = r"""
#define _GNU_SOURCE
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int rank;

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
  const int code = PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return code;
}

int MPI_Comm_split_type(MPI_Comm all, int type, int key, MPI_Info info, MPI_Comm *node) {
  return MPI_Comm_split(all, rank, key, node);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t length, off_t offset) {
  static long lost;
  char link[64];
  char path[4096] = "";
  sprintf(link, "/proc/self/fd/%d", descriptor);
  const int is_data = readlink(link, path, sizeof path - 1) > 0 && strstr(path, ".partial/data");
  if (is_data && length % 8 == 0 && lost++ < atol(getenv("LOST_WRITES"))) {
    return length;
  }
  return lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : write(descriptor, bytes, length);
}
"""


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    library = tmp_path_factory.mktemp("nodes") / "nodes.so"
    build = ["mpicc", "-shared", "-fPIC", "-x", "c", "-", "-o", library]
    subprocess.run(build, input=STAND_IN, text=True, check=True)
    return {"LD_PRELOAD": str(library)}


def test_lost_writes_are_computed_again(tmp_path, stand_in):
    config, atlas = write_config(tmp_path, MIXED), tmp_path / "a.h5"
    done = rkatlas("run", config, "-o", atlas, *SMALLER, ranks=3, env=stand_in | {"LOST_WRITES": "3"})
    assert done.stderr.count("failed the check") == 1
    assert contents(atlas) == contents(survey(tmp_path, MIXED, *SMALLER))


def test_a_file_system_that_loses_everything_gives_no_atlas(tmp_path, stand_in):
    config, atlas = write_config(tmp_path, "methods: [rk4]\nanalyses: {contractivity: }"), tmp_path / "a.h5"
    done = rkatlas("run", config, "-o", atlas, ranks=2, env=stand_in | {"LOST_WRITES": "1000"}, status=1)
    assert "keeps losing writes" in done.stderr and not atlas.exists()


def run_apart(first, second, *arguments):
    """Two ranks, each with its own options of mpirun."""
    run = [PROGRAM, "run", *arguments]
    command = ["mpirun", "--timeout", "60", "-n", "1", *first, *run, ":", "-n", "1", *second, *run]
    return subprocess.run(command, env=ENVIRONMENT, stdin=subprocess.DEVNULL, capture_output=True, text=True)


def test_the_first_rank_has_the_environment_that_counts(tmp_path):
    """mpirun passes its environment only to the ranks on its own node."""
    setting = ["-x", "PETSC_OPTIONS=-options_file more"]
    done = run_apart(setting, [], write_config(tmp_path, MIXED), "-o", tmp_path / "a.h5")
    assert done.returncode == 2 and "cannot record" in done.stderr


def test_an_output_that_one_node_cannot_see(tmp_path):
    config = write_config(tmp_path, "methods: [rk4]\nanalyses: {contractivity: }")
    (tmp_path / "far").mkdir()
    done = run_apart(["-wdir", tmp_path], ["-wdir", tmp_path / "far"], config)
    assert done.returncode == 1 and "one shared file system" in done.stderr
