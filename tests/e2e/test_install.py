"""The program works away from its checkout: installed, packaged, or cloned."""

import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ENVIRONMENT, PROGRAM, ROOT

BUILD = Path(PROGRAM).parent
SHIPPED = ["bin/rkatlas", "share/man/man1/rkatlas.1", "share/bash-completion/completions/rkatlas"]
SHIPPED += [f"share/rkatlas/{name}" for name in ("configs/erk4.yaml", "jobs/slurm.sh", "config.schema.json")]


def call(*command, cwd=None, status=0, **env):
    plain = {name: value for name, value in ENVIRONMENT.items() if name != "RKATLAS"}
    done = subprocess.run(
        command, cwd=cwd, env=plain | env, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def assert_surveys(share, directory):
    assert "best:   r = -1 at theta = 0" in call(
        share / "jobs/local.sh", share / "configs/theta.yaml", cwd=directory
    )
    assert (directory / "results" / "theta.html").exists()


def test_an_installed_program_runs_a_survey(tmp_path):
    prefix = tmp_path / "any prefix"
    call("cmake", "--install", BUILD, "--prefix", prefix)
    assert all((prefix / name).stat().st_size > 0 for name in SHIPPED)
    assert_surveys(prefix / "share" / "rkatlas", tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_debian_package(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("rkatlas_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("openmpi-bin", "libpetsc", "libslepc", "libhdf5", "libyaml"))
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert all((tmp_path / "root" / "usr" / name).stat().st_size > 0 for name in SHIPPED)
    assert_surveys(tmp_path / "root" / "usr" / "share" / "rkatlas", tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_clone_builds_through_petsc_dir_and_without_the_drawing_library(tmp_path):
    """One build serves for all three, and without optimization it is quick."""
    clone = tmp_path / "a clone"
    call("git", "clone", "--quiet", f"file://{ROOT}", clone)
    places = {
        f"{name.upper()}_DIR": call("pkg-config", "--variable=prefix", name).strip()
        for name in ("PETSc", "SLEPc")
    }
    options = ["-DCMAKE_BUILD_TYPE=None", "-DRKATLAS_FIGURES=OFF"]
    call("cmake", "-S", clone, "-B", clone / "build", *options, **places)
    assert_surveys(clone, tmp_path)
    said = call(
        clone / "build" / "rkatlas", "plot", "results/theta.h5", "-o", "a.png", cwd=tmp_path, status=1
    )
    assert "Cairo" in said


@pytest.mark.parametrize(
    "choices, words",
    [
        (["USE_COMPLEX", "USE_REAL_DOUBLE"], "complex scalars"),
        (["USE_REAL_SINGLE"], "not in double precision"),
    ],
)
def test_an_unsuitable_petsc_is_refused(tmp_path, choices, words):
    build = tmp_path / "petsc" / "arch-test"
    (build / "lib" / "pkgconfig").mkdir(parents=True)
    (build / "include").mkdir()
    (build / "include" / "petscconf.h").write_text(
        "".join(f"#define PETSC_{choice} 1\n" for choice in choices)
    )
    for name in ("petsc", "slepc"):
        description = f"Name: {name}\nDescription: a stand-in\nVersion: 3.20.0\nCflags: -I{build}/include\n"
        (build / "lib" / "pkgconfig" / f"{name}.pc").write_text(description)
    places = {"PETSC_DIR": str(build.parent), "SLEPC_DIR": str(build.parent), "PETSC_ARCH": build.name}
    said = call("cmake", "-S", ROOT, "-B", tmp_path / "build", status=1, **places)
    assert words in " ".join(said.split())
