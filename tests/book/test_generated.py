"""The generated pages are up to date, and the pages written about the catalog point at things that exist."""

import re
import runpy
from pathlib import Path

import pytest

from solar_sym.catalog import EQUATIONS, LIBRARY

ROOT = Path(__file__).resolve().parents[2]


def tool(name):
    return runpy.run_path(str(ROOT / "tools" / f"{name}.py"))


def stale(contents):
    """Figures need only exist: their bytes change with matplotlib's version."""
    return [
        path.name
        for path, content in contents.items()
        if not path.exists() or (isinstance(content, str) and path.read_text(encoding="utf-8") != content)
    ]


def test_the_reference_pages_are_up_to_date():
    assert stale(tool("reference")["pages"]()) == [], "Run `make docs`."


def test_the_book_is_up_to_date():
    book = tool("book")
    contents = book["files"](book["chapters"]())
    assert stale(contents) == [], "Run `make book`."
    assert book["generated_on_disk"]() == contents.keys(), "Run `make book`."


def test_the_reference_holds_the_whole_catalog():
    variables, equations, models = tool("reference")["pages"]().values()
    assert all(f"| `{name}` |" in variables for name in LIBRARY.variables)
    assert all(f"### {name}\n" in equations for name in EQUATIONS)
    assert all(f"`{choice}`" in models for slot in LIBRARY.slots.values() for choice in slot.choices)


@pytest.mark.parametrize(
    "page",
    [
        *(f"docs/{name}.md" for name in ("equations", "models", "misprints", "glossary", "pvlib")),
        "derivations/README.md",
    ],
)
def test_every_link_leads_somewhere(page):
    links = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", (ROOT / page).read_text(encoding="utf-8"))
    assert links
    for file, anchor in links:
        text = (ROOT / page).parent.joinpath(file).read_text(encoding="utf-8")
        assert not anchor or f"# {anchor}\n" in text.lower().replace(" ", "-").replace("#-", "# "), (file, anchor)
