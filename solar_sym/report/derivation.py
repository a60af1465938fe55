"""A proof as a document: numbered lines, each with its reason, then the result and the symbols."""

import re

from ..catalog import EQUATIONS
from ..core import tree
from ..core.equation import Standing
from ..core.errors import listing
from ..core.library import Library
from ..core.tree import Node
from ..core.typeset.glyphs import glyph
from ..core.variable import Variable
from ..proofs import PROOFS, rules
from ..proofs.proof import Line, Proof
from . import document as doc

# In running text, a symbol is a Greek letter or has a subscript or a prime.
_SYMBOL = re.compile(r"(?<!\w)(Δγ|[A-Za-zα-ω]′?_\w+|[A-Z]′|[α-ω]|(?<=\bd)[α-ω])(?!\w)")
_NUMERICALLY: dict[type, str] = {
    rules.Evaluation: "checked numerically",
    rules.Root: "found and checked numerically",
    rules.Sampling: "checked numerically, at random points over the whole domain",
}


def reason(line: Line) -> str:
    """Why a line holds, and what kind of line it is where that is not a checked step."""
    match line.rule:
        case rules.Premise():
            remark = "starting point"
        case rules.Assumption():
            remark = "assumption"
        case rules.Citation(equation, ""):
            derived = EQUATIONS[equation].standing is Standing.IDENTITY
            remark = f"{'identity' if derived else 'law'} {equation}"
        case rules.Recollection(name):
            remark = f"from the derivation {name}"
        case rule:
            remark = _NUMERICALLY.get(type(rule), "")
    return f"{line.reason} [{remark}]" if remark else line.reason


def prose(text: str) -> tuple[doc.Span, ...]:
    """Text with its symbols set as mathematics, and the remark that ends a reason with its name as code."""
    if named := re.fullmatch(r"(.*\[(?:law|identity|from the derivation) )(\w+)\]", text):
        return (*prose(named[1]), doc.Code(named[2]), "]")
    return tuple(doc.Maths(glyph(part)) if index % 2 else part for index, part in enumerate(_SYMBOL.split(text)))


def printed(proof: Proof, claim: Node) -> tuple[Node, Library]:
    """A claim as it is set, with each derivative as a quotient, and the variables that it needs for that."""
    variables = {part.name: proof.variable(part.name) for part in tree.walk(claim) if part.is_Symbol}

    def differential(symbol: Node) -> Node:
        name = f"d({symbol.name})"
        variables[name] = Variable(name, glyph=f"d{variables[symbol.name].glyph}")
        return tree.symbol(name)

    def quotient(part: Node) -> Node | None:
        return tree.div(*map(differential, part.args)) if isinstance(part, rules.Rate) else None

    return tree.transform(claim, quotient), Library(variables, ())


def _shown(proof: Proof, line: Line) -> tuple[doc.Block, ...]:
    claim, library = printed(proof, line.claim)
    turns = (doc.Paragraph("up to whole turns."),) if line.modulo else ()
    return (doc.chain(library, claim), *turns)


def _result(proof: Proof) -> list[doc.Block]:
    results = proof.results
    blocks: list[doc.Block] = [doc.Heading("Result")]
    blocks += [block for index in results for block in _shown(proof, proof.lines[index])]
    remarks: list[doc.Span] = []
    if assumed := sorted(frozenset().union(*map(proof.assumptions, results))):
        numbers = listing(f"({index + 1})" for index in assumed)
        remarks.append(f"This rests on the assumption{'s' * (len(assumed) > 1)} {numbers}. ")
    for index, name in enumerate(proof.proves):
        remarks += ["In the catalog: " if index == 0 else ", ", doc.Code(name)]
    remarks += [". "] if proof.proves else []
    numerical = [f"({index + 1})" for index, line in enumerate(proof.lines) if isinstance(line.rule, rules.Numerical)]
    but = f", except {listing(numerical)}, which could only be checked numerically" if numerical else ""
    return [*blocks, doc.Paragraph((*remarks, f"Each deduction is checked with sympy{but}."))]


def _symbols(proof: Proof) -> doc.Paragraph:
    names = dict.fromkeys(part.name for line in proof.lines for part in tree.walk(line.claim) if part.is_Symbol)
    spans: list[doc.Span] = [doc.Strong("Symbols.")]
    for index, variable in enumerate(map(proof.variable, names), 1):
        end = "." if index == len(names) else ";"
        spans += [" ", doc.Maths(glyph(variable.glyph)), *prose(f", {variable.description}{end}")]
    return doc.Paragraph(tuple(spans))


def derivation_document(proof: Proof) -> doc.Document:
    steps = (doc.Step(number, prose(reason(line)), _shown(proof, line)) for number, line in enumerate(proof.lines, 1))
    opening = (doc.Paragraph(prose(proof.summary)), _symbols(proof), doc.Heading("Derivation"))
    return doc.Document(proof.title, (*opening, *steps, *_result(proof)))


def index_document() -> doc.Document:
    """Every derivation's name and title, by topic."""
    blocks: list[doc.Block] = []
    for topic in dict.fromkeys(proof.topic for proof in PROOFS.values()):
        rows = tuple((doc.Code(proof.name), proof.title) for proof in PROOFS.values() if proof.topic == topic)
        blocks += [doc.Heading(topic), doc.Table(("Name", "Derives"), rows)]
    return doc.Document("Derivations", tuple(blocks))
