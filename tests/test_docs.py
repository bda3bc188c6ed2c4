"""The README and docs/ against the product."""

import inspect
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import smb_core
from docs.draw_figures import FIGURES, FOLDER
from smb_core import charts
from smb_core.checks.catalogue import CLAIMS
from smb_core.checks.lab import LAB_FIELDS
from smb_core.cli import main
from smb_core.experiments.options import fields_for
from smb_core.games import GAMES
from smb_core.games.roster import ROSTER
from smb_core.ui.page import PAGES
from smb_core.ui.views import VIEW_FIELDS
from tests.helpers import ROOT
from tests.ui.test_pages import open_page

DOCS = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in DOCS.items()}


def blocks(name):
    """Each fenced block's language, the file it stands for if any, and its text."""
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", TEXTS[name], re.MULTILINE | re.DOTALL)


def anchors(name):
    headings = re.findall(r"^#+ (.*)", TEXTS[name], re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", [name for name in DOCS if blocks(name)])
def test_examples_run(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    monkeypatch.setattr("smb_core.cli.site.core_count", lambda: 1)  # each process takes seconds to start
    for language, file, text in blocks(name):
        if file:
            (tmp_path / file).write_text(text, encoding="utf-8")
        elif language == "python" and ".register(" in text:  # which would outlast the test
            subprocess.run([sys.executable, "-c", text], check=True)
        elif language == "python":
            exec(text, {})
        elif language == "console":
            for line in text.splitlines():
                assert main(shlex.split(line.removeprefix("$ smb-explorer"))) == 0, line
                printed = capsys.readouterr().out
                if line.endswith("--over adversary"):
                    assert_quoted(printed, name)


def assert_quoted(printed, name):
    _, *rows = printed.split("\n\n")[0].splitlines()
    assert rows and not [row for row in rows if f"| {re.sub(' {2,}', ' | ', row)} |" not in TEXTS[name]]


@pytest.mark.parametrize("name", DOCS)
def test_links_between_pages(name):
    targets = [target for target in re.findall(r"\]\((.*?)\)", TEXTS[name]) if "://" not in target]
    for file, _, anchor in (target.partition("#") for target in targets):
        path = DOCS[name].parent / (file or name)
        assert path.exists()
        assert not anchor or anchor in anchors(path.name), anchor
    assert name == "README.md" or f"(docs/{name})" in TEXTS["README.md"]


@pytest.mark.parametrize("link", re.findall(r"\((http://.*?)\)", TEXTS["lesson.md"]))
def test_the_lessons_scenes_open(link):
    parts = urlsplit(link)
    script = "app.py" if parts.path == "/" else f"pages{parts.path}.py"
    (title,) = (title for title in PAGES if PAGES[title] == script)
    assert not open_page(title, **dict(parse_qsl(parts.query))).error


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("games.md", {term for game in GAMES for a in GAMES[game].catalogue for term in (a, *fields_for(game, a))}),
        ("checks.md", {*CLAIMS, *LAB_FIELDS, *(name for name in ROSTER if ROSTER[name].wrong)}),
        ("comparing.md", {name for name in ROSTER if not ROSTER[name].wrong}),
        ("interface.md", {*smb_core.__all__, *charts.__all__}),
        ("data.md", {view for view in VIEW_FIELDS if not view.startswith(("lab_", "tour_"))} | {"lab_own"}),
    ],
)
def test_the_reference_is_complete(name, terms):
    assert not [term for term in terms if not re.search(rf"[` ]{term}[`( ,]", TEXTS[name])]


@pytest.mark.parametrize("name", FIGURES)
def test_the_figures_are_what_the_script_draws(name):
    assert (FOLDER / f"{name}.svg").read_text(encoding="utf-8") == FIGURES[name](), "Run python -m docs.draw_figures"


def test_the_manual_shows_every_figure():
    shown = set(re.findall(r"\]\(figures/(\w+)\.svg\)", "".join(TEXTS.values())))
    assert shown == FIGURES.keys() == {path.stem for path in FOLDER.iterdir()}


PUBLIC = {name: getattr(module, name) for module in (smb_core, charts) for name in module.__all__}


@pytest.mark.parametrize("name", PUBLIC)
def test_help_has_every_parameter_and_an_example_that_is_run(name, pytestconfig):
    thing = PUBLIC[name]
    parameters = inspect.signature(thing).parameters.keys() - {"args", "kwargs"}  # which a Protocol is given
    described = " ".join(re.findall(r"^([*\w, ]+)(?: : .*)?\n    ", inspect.getdoc(thing), re.MULTILINE))
    assert parameters <= set(re.findall(r"\w+", described))
    assert ">>> " in thing.__doc__
    assert any(Path(inspect.getfile(thing)).is_relative_to(ROOT / path) for path in pytestconfig.getini("testpaths"))


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isclass(PUBLIC[name])])
def test_help_describes_every_public_method(name):
    members = inspect.getmembers(PUBLIC[name], lambda member: inspect.isroutine(member) or isinstance(member, property))
    assert not [called for called, member in members if not called.startswith("_") and not inspect.getdoc(member)]
