"""The JSON Schema keeps in step with the program."""

import json

import jsonschema
import pytest
import schema
import yaml
from harness import ROOT, rkatlas, write_config

SHIPPED = json.loads((ROOT / "docs" / "config.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SHIPPED)


def test_it_has_the_analyses_and_the_methods_of_the_program():
    jsonschema.Draft7Validator.check_schema(SHIPPED)
    assert SHIPPED == schema.config_schema(), "run: python3 tests/e2e/schema.py > docs/config.schema.json"


@pytest.mark.parametrize(
    "keys, text",
    [
        (schema.SECTIONS, "qqqq: 1"),
        (schema.TABLEAU, "tableau: {qqqq: 1}"),
        (schema.PAIR, "rrk: {qqqq: 1}"),
        (schema.RANGE, "methods: rk4\nparameters: {a: {qqqq: 1}}"),
        (schema.SAMPLE, "methods: rk4\nsample: {qqqq: 1}"),
        (schema.OPTIMIZE, "methods: rk4\noptimize: {qqqq: 1}"),
    ],
)
def test_it_has_the_keys_that_the_reader_offers(tmp_path, keys, text):
    message = rkatlas("check", write_config(tmp_path, text), status=2).stderr
    assert message.strip().split("choose from ")[1].split(", ") == list(keys)


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/*.yaml")), ids=lambda path: path.stem)
def test_shipped_configs_are_valid(path):
    VALIDATOR.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    "is_valid, text",
    [
        (True, "methods: [rk4, {name: mine, A: [[1]], b: [1]}]\nanalyses: [order]\nx-spare: 1"),
        (True, "rrk: {alpha: 1/2, beta: 2}\nanalyses: {loose: {type: order, tolerance: 1e-6, when: true}}"),
        (False, "analyses: {order: }"),
        (False, "methods: [rk4]\nrrk: {alpha: 1, beta: 1}"),
        (False, "tableau: {A: [[1]]}"),
        (False, "methods: [rk4]\nparameters: {a: {from: 0, to: 1, points: 0}}"),
        (False, "methods: [rk4]\nanalyses: {mine: {tolerance: 1}}"),
        (False, "methods: [rk4]\nanalyses: {mine: {type: order, disk: 1}}"),
        (False, "methods: [rk4]\nanalyses: {convergence: {problem: cold, grids: [8], dt: h, t_end: 1}}"),
    ],
)
def test_it_agrees_with_the_program(tmp_path, is_valid, text):
    assert VALIDATOR.is_valid(yaml.safe_load(text)) == is_valid
    rkatlas("check", write_config(tmp_path, text), status=0 if is_valid else 2)
