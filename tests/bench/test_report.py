"""`version-1.jsonl` is made up, and frozen: every release must read it as this one does."""

import csv
import json
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from .helpers import ROOT, SAT, read_lines, says

VERSION_1 = Path(__file__).with_name("version-1.jsonl")
HOSTILE = "=[bold]<script>alert(1)</script>$\\frac$|\x1b[2J"


@pytest.fixture
def edited(tmp_path):
    """The frozen sample, with each result passed through a function."""

    def call(edit):
        path = tmp_path / "edited.jsonl"
        path.write_text("".join(json.dumps(edit(each)) + "\n" for each in read_lines(VERSION_1)))
        return path

    return call


def rows(printed):
    return [" ".join(line.split()) for line in printed.out.splitlines() if "─" not in line]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, data):
        self.texts.append(data)


def test_version_1_gives_these_standings(bench):
    printed = bench("report", VERSION_1)
    assert printed.status == 1
    assert rows(printed) == [
        "4 files, single-query track, 10 s and 2000 MB a run, on Example CPU, 2 cores",
        "",
        "Ranking",
        "solver solved wrong PAR-2, s sat unsat timeout memout peak MB",
        "smtbfm 3 0 24.5 1 2 1 0 30",
        "rival 2 1 46.0 1 1 0 1 2,048",
        "virtual best 4 0 8.50 1 3 0 0 30",
        "",
        "Against smtbfm",
        "solver files gained files lost PAR-2 ratio",
        "rival 1 2 1.88",
        "",
        "By family: solved (PAR-2, s)",
        "family files smtbfm rival virtual best",
        "a 2 1 (20.5) 2 (6.00) 2 (4.50)",
        "b 2 2 (4.00) 0 (40.0), 1 wrong 2 (4.00)",
        "all 4 3 (24.5) 2 (46.0), 1 wrong 4 (8.50)",
        "WRONG: rival on b/four.smt2: answered sat, expected unsat",
    ]


def test_a_new_result_has_every_field_of_version_1(judge):
    new, frozen = judge(SAT, says("sat"), "--memory", 99), read_lines(VERSION_1)[0]
    assert {name: type(new[name]) for name in frozen} == {k: type(v) for k, v in frozen.items()}
    assert new["machine"].keys() >= frozen["machine"].keys()


def test_a_field_from_a_later_release_is_passed_over(bench, edited):
    assert bench("report", edited(lambda r: r | {"joules": 3})) == bench("report", VERSION_1)


def test_one_wrong_answer_ranks_below_solving_nothing(bench, edited):
    def edit(result):
        return (
            result | {"outcome": "timeout", "score": 0} if result["solver"] == "smtbfm" else result
        )

    assert rows(bench("report", edited(edit)))[4].startswith("smtbfm 0 0 80.0")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "line 2: format 2 is unknown"),
        ({"wall_s": "fast"}, "line 2: `wall_s` is missing or malformed"),
        ({"outcome": "won"}, "line 2: `outcome` is missing or malformed"),
        ({"timeout_s": 20}, "line 2: made with --track single-query --timeout 20"),
        ({"solver": "smtbfm", "command": ["smtbfm"]}, "smtbfm has two results for /suite/a/one"),
    ],
)
def test_a_bad_result_is_named(bench, edited, change, message):
    status, _, err = bench("report", edited(lambda r: r | change if r["solver"] == "rival" else r))
    assert status == 2
    assert message in err


def test_an_export_does_not_overwrite_the_results(bench, edited):
    path = edited(lambda result: result)
    assert "would overwrite" in bench("report", path, "--csv", path).err
    assert len(read_lines(path)) == 8


def test_names_stay_text_in_every_medium(bench, edited, tmp_path):
    def edit(result):
        names = {key: HOSTILE + result[key] for key in ("solver", "family", "detail")}
        return result | names | {"file": result["file"].replace("/suite/", f"/suite/{HOSTILE}")}

    flags = [f"--{kind}={tmp_path / kind}" for kind in ("csv", "html", "markdown")]
    printed = bench("report", edited(edit), *flags, "--cactus", tmp_path / "cactus.png")
    shown = HOSTILE.replace("\x1b", "\\x1b")

    assert f"{shown}smtbfm 3 0 24.5 1 2 1 0 30" in rows(printed)
    assert "\x1b" not in printed.out

    table = list(csv.DictReader((tmp_path / "csv").read_text().splitlines()))
    assert (len(table), table[0]["solver"], table[0]["wall_s"]) == (8, f"'{shown}smtbfm", "0.5")
    assert not any(cell.startswith("=") for row in table for cell in row.values())

    page = Page(tmp_path / "html")
    assert (page.tags.count("script"), page.tags.count("svg")) == (1, 2)
    assert f"{shown}smtbfm (3)" in page.texts  # the legend of the cactus plot
    assert all(link.startswith(("#", "data:")) for link in page.links)

    markdown = r"| =\[bold\]\<script\>alert(1)\</script\>\$\\frac\$\|\\x1b\[2Jsmtbfm | 3 | 0 |"
    assert markdown in (tmp_path / "markdown").read_text()
    assert (tmp_path / "cactus.png").read_bytes().startswith(b"\x89PNG")


def test_without_the_extra_the_command_says_how_to_install_it():
    program = "import sys; sys.modules['rich'] = sys.modules['psutil'] = None\n"
    program += "from smtbfm.bench.cli import main; sys.exit(main(['run', '.']))"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.endswith("pip install '.[bench]'\n")
