"""Run every example in the README and docs/, a page at a time, in a scratch folder.

A `python` block runs as it is, or as a doctest if it has prompts. In a `console` block each `$ solar-sym` line runs,
and what is shown under it must be in its output, with `...` standing for anything. `<!-- file: NAME -->` saves the
block after it.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from solar_sym.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n+)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_python(code, namespace, page):
    if ">>>" not in code:
        exec(compile(code, page.name, "exec"), namespace)
        return
    test = doctest.DocTestParser().get_doctest(code, namespace, page.name, str(page), 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    report = []
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    namespace.update(test.globs)


def run_console(text, capsys):
    for session in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, _, shown = session.partition("\n")
        program, *words = shlex.split(line, comments=True)
        assert program == "solar-sym", "put other commands in an sh block"
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main(words)
        printed = "".join(capsys.readouterr())
        # A failure is an example only if the page shows its message.
        assert not stopped.value.code or shown.strip(), f"{line}\n{printed}"
        options = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(f"...{shown.strip()}...", printed, options), f"{line}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch, capsys):
    text = page.read_text("utf-8")
    links = re.findall(r"\]\((?!http|#)([^)#\s]+)", BLOCK.sub("", text))
    assert [link for link in links if not (page.parent / link).exists()] == []
    shutil.copytree(ROOT / "derivations", tmp_path / "derivations")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for name, language, body in BLOCK.findall(text):
        if name:
            Path(name).write_text(body, "utf-8")
        elif language in ("python", "pycon"):
            run_python(body, namespace, page)
        elif language == "console":
            run_console(body, capsys)


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_notebook_runs_and_shows_typeset_working(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("40.39" in data.get("text/markdown", "") for data in shown)
