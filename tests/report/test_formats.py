"""Each format, read back by the programs that people open it with."""

import html
import os
import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pypandoc
import pytest
from report.problems import PROBLEMS, document

from solar_sym.catalog import LIBRARY
from solar_sym.core.errors import InputError
from solar_sym.core.typeset.boxes import words
from solar_sym.proofs import PROOFS
from solar_sym.report import document as doc
from solar_sym.report.derivation import derivation_document
from solar_sym.report.printers.markdown import notebook
from solar_sym.report.printers.terminal import terminal
from solar_sym.report.printers.tex import tex_body
from solar_sym.report.save import save

TEXTS = (
    "Roof_2: 18% & $0.12/kWh #1 <b>",
    r"C:\new \input{x} ~^ *a* _b_ `c` [d](e) | -- @f // #let",
    "1. η of Zürich, Привет",
)
# An A4 page less its margin, in points.
RIGHT_EDGE = 595.3 - 62.3


@pytest.fixture(scope="module")
def awkward():
    blocks = [
        block
        for text in TEXTS
        for block in (
            doc.Heading(text),
            doc.Paragraph(text),
            doc.Bullets((text,)),
            doc.Table(("a",), ((text,), (doc.Code(text),))),
            doc.Step(1, text, ()),
            doc.Answer((text,)),
        )
    ]
    return doc.Document(TEXTS[0], tuple(blocks))


@pytest.fixture(scope="module")
def book():
    """Every problem without its figure, and every equation of the catalog."""
    pages = [document(name) for name in PROBLEMS]
    pages = [doc.Document(p.title, tuple(b for b in p.blocks if not isinstance(b, doc.Figure))) for p in pages]
    steps = (doc.Step(1, e.title, (doc.chain(LIBRARY, e.written.node),)) for e in LIBRARY.equations)
    return doc.combine([*pages, doc.Document("Catalog", (doc.Paragraph("x" * 300), *steps))], "Everything")


def run(*command, folder=None):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr
    return done.stdout


def compiled(path, program):
    log = run(program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", path.name, folder=path.parent)
    return path.with_suffix(".pdf"), log


def read_back(path, program):
    if path.suffix == ".tex":
        path, _ = compiled(path, program)
    if path.suffix == ".pdf":
        return run(program("pdftotext"), "-layout", path, "-")
    if path.suffix == ".txt":
        return path.read_text(encoding="utf-8")
    reader = {".md": "gfm", ".html": "html", ".docx": "docx"}[path.suffix]
    return pypandoc.convert_file(path, "plain", reader, extra_args=["--wrap=none", "--columns=300", "--standalone"])


@pytest.mark.parametrize("suffix", [".txt", ".md", ".html", ".docx", ".pdf", ".tex"])
def test_users_text_stays_that_text(suffix, awkward, tmp_path, program):
    found = "".join(read_back(save(awkward, tmp_path / f"page{suffix}"), program).split())
    for text in TEXTS[: 2 if suffix == ".tex" else 3]:
        assert found.count("".join(text.split())) >= 7 + (text == TEXTS[0])


def test_pdflatex_takes_any_character(tmp_path, program):
    text = "Ωμέγα Привет 太阳 ☀ 🌞 ṁ x⁻¹ T₀ Łódź e\u0301 \x1b"
    page = doc.Document(text, (doc.Heading(text), doc.Paragraph(text)), contents=True)
    path = save(page, tmp_path / "page.tex")
    compiled(path, program)
    found = "".join(read_back(path, program).split())
    assert all(word in found for word in ("Привет", "太阳", "Łódź"))


def test_control_characters_reach_no_terminal():
    assert "\x1b" not in terminal(doc.Document("a\x1b[2J", (doc.Paragraph(doc.Code("\x1b")),)))


def test_nothing_overflows_under_pdflatex(book, tmp_path, program):
    _, log = compiled(save(book, tmp_path / "book.tex"), program)
    assert re.findall(r"Overfull \\hbox.*", log) == []


def test_nothing_overflows_in_the_pdf(book, tmp_path, program):
    placed = run(program("pdftotext"), "-bbox", save(book, tmp_path / "book.pdf"), "-")
    edges = [float(edge) for edge in re.findall(r'<word .*?xMax="([\d.]+)"', placed)]
    assert len(edges) > 5000
    assert max(edges) < RIGHT_EDGE + 1


def test_nothing_overflows_the_terminal(book):
    assert [line for line in terminal(book).splitlines() if len(line) > 100 and "xxx" not in line] == []


def test_the_latex_body_needs_only_amsmath(tmp_path, program):
    body = "".join(tex_body(document(name)) for name in ("two points", "search", "planck backwards"))
    path = tmp_path / "own.tex"
    path.write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}", "utf-8"
    )
    assert "Heat loss coefficient" in read_back(path, program)


def test_word_gets_every_equation_as_its_own(book, tmp_path):
    with zipfile.ZipFile(save(book, tmp_path / "book.docx")) as file:
        ElementTree.fromstring(file.read("word/styles.xml"))
        xml = file.read("word/document.xml").decode()
    assert len(ElementTree.fromstring(xml).findall(".//{*}oMathPara")) > 500
    # pandoc leaves what it cannot convert as TeX.
    assert "\\" not in xml


def test_markdown_mathematics_is_read_as_mathematics(book, tmp_path):
    for source, reader in ((save(book, tmp_path / "b.md").read_text("utf-8"), "gfm"), (notebook(book), "markdown")):
        page = pypandoc.convert_text(source, "html", reader, extra_args=["--mathml"])
        assert page.count('<math display="block"') == sum(isinstance(b, doc.Chain) for b in doc.walk(book.blocks))


def test_html_is_one_file(tmp_path):
    page = save(document("two points"), tmp_path / "page.html").read_text(encoding="utf-8")
    assert [path.name for path in tmp_path.iterdir()] == ["page.html"]
    assert [link[:19] for link in re.findall(r'(?:src|href)="([^"]*)', page)] == ["data:image/svg+xml;"]
    assert "<script" not in page
    formulas = [ElementTree.fromstring(text) for text in re.findall("<math.*?</math>", page)]
    assert all(len(fraction) == 2 for formula in formulas for fraction in formula.iter("mfrac"))
    assert "U=8W/(m2K)" in [html.unescape("".join(formula.itertext())) for formula in formulas]


def test_contents_link_to_the_chapters(tmp_path):
    both = doc.combine([doc.Document(TEXTS[0], ()), document("load")], "Set")
    page = pypandoc.convert_file(save(both, tmp_path / "set.md"), "html", "gfm")
    for text in (page, save(both, tmp_path / "set.html").read_text(encoding="utf-8")):
        links = re.findall(r'href="#([^"]*)"', text)
        assert len(links) == 2
        assert all(f'id="{link}"' in text for link in links)


def test_figures_stand_beside_markdown_and_do_not_change(tmp_path):
    saved = []
    for _ in range(2):
        save(document("noon tilt"), tmp_path / "tilt.md")
        saved.append({path.name: path.read_bytes() for path in tmp_path.iterdir()})
    assert saved[0] == saved[1]
    assert b"](tilt-figure-1.svg)" in saved[0]["tilt.md"]
    assert b"<svg" in saved[0]["tilt-figure-1.svg"]


def test_without_the_extra_figures_are_left_out_and_the_rest_names_it(tmp_path, monkeypatch):
    for module in ("matplotlib", "typst", "pypandoc"):
        monkeypatch.setitem(sys.modules, module, None)
    for suffix in (".md", ".tex", ".html"):
        text = save(document("noon tilt"), tmp_path / f"page{suffix}").read_text(encoding="utf-8")
        assert "40.39" in text
        assert "Figure 1" not in text
    for suffix in (".pdf", ".docx"):
        with pytest.raises(InputError, match=r"solar-sym\[documents\]"):
            save(document("noon tilt"), tmp_path / f"page{suffix}")


@pytest.mark.parametrize(
    ("name", "said"), [("a.rtf", r"\.pdf"), ("a", r"\.pdf"), ("no/a.md", "no folder"), ("a\0.md", "Cannot")]
)
def test_a_bad_path_is_explained(name, said, tmp_path):
    with pytest.raises(InputError, match=said):
        save(document("load"), tmp_path / name)


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "page.md"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save(document("noon tilt"), path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("page.md", "old")]


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_no_page_starts_with_an_answer_or_within_a_calculation(suffix, tmp_path, program):
    """The workings grow by a line each, so that a page ends at every place near an answer."""
    line = doc.Chain(words("x"), tuple(words(f"{word} of a long calculation, padded") for word in ("start", "end")))
    blocks = [
        block
        for count in range(30)
        for block in (
            doc.Step(1, "Filler", (doc.Paragraph("A line of the working."),) * (10 + count % 13)),
            doc.Step(2, "Last", (line,)),
            doc.Answer(("Found.",)),
        )
    ]
    path = save(doc.Document("", tuple(blocks)), tmp_path / f"pages{suffix}")
    if suffix == ".docx":
        with zipfile.ZipFile(path) as file:
            body, styles = (ElementTree.fromstring(file.read(f"word/{name}.xml")) for name in ("document", "styles"))
        keeping = {s.find("{*}name").items()[0][1] for s in styles if s.find(".//{*}keepNext") is not None}
        equations = [p for p in body.findall(".//{*}p") if p.find(".//{*}oMath") is not None]
        assert len(equations) == 60
        assert {p.find(".//{*}pStyle").items()[0][1] for p in equations} <= keeping
    else:
        tops = [page.split()[0] for page in read_back(path, program).split("\f") if page.strip()]
        assert len(tops) > 10
        assert set(tops) <= {"1.", "2.", "A"}


def test_html_draws_the_sign_of_a_broken_root_on_the_line(tmp_path):
    page = save(document("monthly mean"), tmp_path / "page.html").read_text(encoding="utf-8")
    assert "<msqrt><mspace" in page
    assert "√" not in page


def test_a_derivations_result_stays_with_its_last_step():
    page = derivation_document(PROOFS["wien"])
    last = max(index for index, block in enumerate(page.blocks) if isinstance(block, doc.Step))
    held = [index for index in range(len(page.blocks)) if page.leads_on(index)]
    assert held == list(range(last, len(page.blocks) - 1))
