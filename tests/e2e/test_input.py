"""Configs as people write them, from the file to the atlas."""

import math

import pytest
from harness import ROOT, rkatlas, rows, survey, write_config

CLEAN = """\
parameters:
  α: [0.25, 0.5, 0.75]
tableau:
  A: [[0, 0], [1/(2*α), 0]]
  b: [1 - α, α]
analyses:
  contractivity:
  order:
"""

PASTED = """\
---
Parameters:
\tα:\u00a0[¼, 1//2, "7.5d-1"]
Tableau:
\tA: [[max(0, 1⁄2 × α**−1)]]
\tb: 1 − α\tα
\tbhat: [1, 0]
Analyses: [Contractivity, ORDER]
"""


def test_a_pasted_config_from_windows_gives_the_same_atlas(tmp_path):
    folder = tmp_path / "my surveys"
    folder.mkdir()
    (folder / "pasted one.yaml").write_bytes(PASTED.replace("\n", "\r\n").encode("utf-16"))
    done = rkatlas("run", "pasted one.yaml", cwd=folder, ranks=2)
    assert done.stderr.count("pasted one.yaml:7:2: bhat is not used") == 1
    atlas = folder / "results" / "pasted one.h5"
    assert rows(atlas) == rows(survey(tmp_path, CLEAN))
    assert rkatlas("best", atlas, "--maximize", "r").stderr.count("bhat") == 0


def test_a_mistake_is_told_once_and_nothing_is_written(tmp_path):
    config = write_config(tmp_path, CLEAN.replace("2*α", "2α"))
    done = rkatlas("run", config, cwd=tmp_path, ranks=3, status=2)
    assert done.stderr.count(f"{config}:4:20: an operator is missing") == 1
    assert list(tmp_path.iterdir()) == [config]


@pytest.mark.parametrize(
    "text, arguments, warning",
    [
        (b"description: Pr\xe9vost\nmethods: rk4", [], ":1:16: this is not UTF-8"),
        (b"# Pr\xe9vost\nmethods: rk4", [], None),
        (b"tableau:\n  A: |\n    0\n    1/2 1/2\n    1 -1 2\n  b: 1/6 2/3 1/6", [], "first column is c"),
        (b"tableau:\n  A: |\n    0\n    1/2\n    -1 2\n  b: 1/6 2/3 1/6", [], None),
        (b"let: {gamma: 1}\ntableau: {A: gamma, b: 1}", ["--set", "let.gama=2"], "did you mean 'gamma'?"),
        (b"let: {gamma: 1}\ntableau: {A: gamma, b: 1}", ["--set", "let.gamma=2"], None),
    ],
)
def test_what_may_be_a_slip_gets_a_warning(tmp_path, text, arguments, warning):
    config = tmp_path / "survey.yaml"
    config.write_bytes(text + b"\nanalyses: [order]\n")
    said = rkatlas("check", config, *arguments).stderr
    assert warning in said if warning else "warning" not in said


def shipped(tmp_path, name, *arguments):
    atlas = tmp_path / f"{name}.h5"
    rkatlas("run", ROOT / "configs" / f"{name}.yaml", "-o", atlas)
    return rows(atlas, *arguments)


def test_erk2_has_the_radius_of_its_closed_form(tmp_path):
    points = shipped(tmp_path, "erk2")
    assert len(points) == 250
    for point in points:
        a = float(point["a"])
        radius = 2 / (1 + math.sqrt(1 / (a * (1 - a)) - 3)) if a < 1 else 0
        assert (float(point["r"]), float(point["order"])) == (pytest.approx(radius, rel=1e-9), 2)
    assert float(min(points, key=lambda point: float(point["error_norm"]))["a"]) == 0.75


def test_erk3_comes_close_to_the_known_optimum(tmp_path):
    points = shipped(tmp_path, "erk3", "--where", "r > 1.2")
    assert 1.21 < max(float(point["r"]) for point in points) <= 1.2151236
    assert {float(point["order"]) for point in points} == {3}


def test_theta_has_the_radii_of_its_closed_forms(tmp_path):
    points = shipped(tmp_path, "theta")
    assert [float(point["theta"]) for point in points] == [i / 100 for i in range(101)]
    for point in points:
        theta = float(point["theta"])
        assert float(point["r"]) == pytest.approx(1 / theta if theta else -1, rel=1e-9)
        assert 1 / float(point["r_s"]) == pytest.approx(2 * theta - 1, abs=1e-9)
        assert (point["a_stable"] == "true") == (theta <= 0.5)
