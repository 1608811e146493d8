"""The examples in the manual run, and its links lead somewhere.

On each page, in order: a `yaml` block that opens with `# NAME.yaml` is saved and checked, `c` is compiled,
and `sh` and `python` blocks are run. An `output` block straight after one is its output,
in which `...` stands for anything.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ENVIRONMENT, PROGRAM, ROOT, rkatlas

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```output\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
INTERPRETERS = {"sh": ["bash", "-e", "-c"], "python": [sys.executable, "-c"]}


def assert_shows(output, expected):
    for line in expected.splitlines():
        assert re.search(
            ".*".join(map(re.escape, line.strip().split("..."))), output
        ), f"{line}\nis not in\n{output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_examples(tmp_path, page):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    (tmp_path / "build").symlink_to(Path(PROGRAM).parent)
    (tmp_path / "jobs").symlink_to(ROOT / "jobs")
    env = ENVIRONMENT | {"RKATLAS": PROGRAM, "PATH": f"{Path(PROGRAM).parent}:{ENVIRONMENT['PATH']}"}
    for language, code, expected in BLOCK.findall(page.read_text()):
        if language == "yaml" and (name := re.match(r"# (\S+\.yaml)\n", code)):
            (tmp_path / name[1]).write_text(code)
            rkatlas("check", name[1], cwd=tmp_path)
        elif language == "c":
            compiler = [
                "cc",
                "-std=c11",
                "-Wall",
                "-Werror",
                "-fsyntax-only",
                "-I",
                ROOT / "src",
                "-x",
                "c",
                "-",
            ]
            subprocess.run(compiler, input=code, text=True, check=True)
        elif language in INTERPRETERS:
            code = re.sub(r"^tests/.*", "", code, flags=re.MULTILINE)  # the tests do not run themselves
            command = [*INTERPRETERS[language], code]
            done = subprocess.run(
                command, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{code}\n{done.stderr}"
            assert_shows(done.stdout + done.stderr, expected)


def test_links():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE) if anchor else []
            slugs = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
            assert not anchor or anchor in slugs, f"{page.name}: {target}#{anchor}"
    assert all(f"docs/{page.name}" in PAGES[0].read_text() for page in PAGES[1:])
