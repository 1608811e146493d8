"""The evidence behind the bounds, checked exactly, and the surveys that reproduce the papers."""

import copy
import math

import pytest
from certificates import brackets, holds
from harness import ROOT, rkatlas, rkatlas_json, rows, survey, write_config

CASES = [
    ("radau2a(3)", "{}", ["multipliers", "multipliers", "contractive"]),
    ("gauss(4)", "{hm: 1/4}", ["multipliers"] * 3),
    ("gauss(2)", "{hm: 4}", ["witness"] * 3),
    ("sdirk22", "{hm: -1, disk: 7}", ["multipliers"] * 3),
    ("radau2a(3)", "{disk: -10}", ["multipliers"] * 3),
    ("rk4", "{disk: 2}", ["multipliers"] * 3),
    ("bogacki-shampine", "{disk: 3}", ["multipliers"] * 3),
    ("lobatto3c(3)", "{hm: -1e-4}", ["multipliers"] * 3),
    ("lobatto3c(4)", "{}", ["witness", "witness", "contractive"]),
    ("lobatto3b(3)", "{hm: -1}", ["multipliers", "explicit_stage", "explicit_stage"]),
    (
        "{name: twins, A: [[0.2, 0.1, 0.2], [0.3, 0.7, 0.3], [0.2, 0.1, 0.2]], b: [0.3, 0.4, 0.3]}",
        "{hm: -1/2}",
        ["witness", "witness", "multipliers"],
    ),
    ("euler", "{}", ["uncoupled", "explicit_stage", "explicit_stage"]),
    (
        "{name: tiny, A: [[0.8, 0], [-0.35, 1e-16]], b: [0.4, 0.6]}",
        "{}",
        ["multipliers", "witness", "witness"],
    ),
]


def show(directory, method, settings):
    text = f"methods: [{method}]\nanalyses:\n  bsi: {settings}\n  growth: {settings}\n"
    return rkatlas_json("show", write_config(directory, text))


@pytest.mark.parametrize("method, settings, reasons", CASES)
def test_the_evidence_holds_in_exact_arithmetic(tmp_path, method, settings, reasons):
    shown = show(tmp_path, method, settings)
    assert shown["status"] == "ok"
    assert [proof["reason"] for _, proof, _, _ in brackets(shown)] == reasons
    for name, proof, a, b in brackets(shown):
        assert (proof["lower"], proof["upper"]) == (shown["fields"][f"{name}_lower"], shown["fields"][name])
        assert holds(name, proof, a, b), name


def test_false_evidence_does_not_hold(tmp_path):
    for name, proof, a, b in brackets(show(tmp_path, "gauss(3)", "{hm: 1/4}")):
        assert not holds(name, {**proof, "upper": proof["upper"] * (1 - 1e-6)}, a, b)
        assert not holds(name, {**proof, "lower": proof["lower"] * (1 + 1e-6)}, a, b)
        outside = copy.deepcopy(proof)
        outside["witness"]["W"][0] = [-1e3 * x for x in outside["witness"]["W"][0]]
        assert not holds(name, {**outside, "lower": 1e-9}, a, b)


def test_a_point_without_a_problem_class_fails_alone(tmp_path):
    text = """
        parameters:
          R: [-1, 0, 1/4, 2]
        methods: [implicit-euler]
        analyses:
          growth: {hm: -1/4, disk: R}
    """
    points = rows(survey(tmp_path, text))
    assert [point["status"] for point in points] == ["ok", "failed", "failed", "ok"]
    assert points[1]["growth"] == points[1]["growth_lower"] == "nan"


@pytest.mark.parametrize(
    "settings, cause", [("{disk: 0}", "`disk` gives no"), ("{hm: inf}", "must be finite")]
)
def test_a_constant_without_a_problem_class_is_refused(tmp_path, settings, cause):
    config = write_config(tmp_path, f"methods: [rk4]\nanalyses:\n  bsi: {settings}\n")
    assert cause in rkatlas("check", config, status=2).stderr


def shipped(directory, name, *arguments):
    atlas = directory / f"{name}.h5"
    rkatlas("run", ROOT / "configs" / f"{name}.yaml", "-o", atlas, *arguments)
    points = rows(atlas)
    assert all(point["status"] == "ok" for point in points)
    return points


def test_the_growth_curves_follow_the_closed_forms(tmp_path):
    def radau(x):
        if x <= (9 - 3 * math.sqrt(17)) / 8:
            return 4 / (5 - 2 * x)
        return (3 + 4 * x) / math.sqrt((3 - 2 * x) * (3 + 4 * x - 2 * x * x))

    curves = {"radau2a(2)": radau, "gauss(2)": lambda x: max(1, (2 * x + math.sqrt(9 + 3 * x * x)) / (3 - x))}
    points = shipped(tmp_path, "growth-curves")
    assert set(curves) < {point["method"] for point in points}
    for point in points:
        assert float(point["growth_scalar"]) == pytest.approx(float(point["growth"]), rel=1e-6)
        if point["method"] in curves:
            assert float(point["growth"]) == pytest.approx(
                curves[point["method"]](float(point["hm"])), rel=1e-6
            )


def test_the_verdicts_of_the_table_agree_with_its_bounds(tmp_path):
    points = [point for point in shipped(tmp_path, "bsi-table") if float(point["hm"]) > 0]
    assert {point["bs_stable"] for point in points} == {"true", "false"}
    for point in points:
        for bound in ("bsi", "bs"):
            assert point[f"{bound}_stable"] == ("false" if point[bound] == "inf" else "true")


def test_the_gap_closes_as_the_diagonal_grows(tmp_path):
    fewer = ["--set", "parameters.shift.points=2", "--set", "parameters.hm.points=2"]
    points = {(p["shift"], p["hm"]): p for p in shipped(tmp_path, "five-stage-gap", *fewer)}
    assert float(points["0", "0"]["growth"]) == pytest.approx(12.46040, rel=1e-6)
    assert float(points["0", "0"]["growth_scalar"]) == pytest.approx(11.95511, rel=1e-6)
    far = points["0.2", "-0.2"]
    assert float(far["growth_scalar"]) == pytest.approx(float(far["growth"]), rel=1e-6)
