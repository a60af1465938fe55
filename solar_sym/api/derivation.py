"""`derive`: a formula's derivation, step by step."""

from dataclasses import dataclass, field
from typing import Any

from ..core.typeset import boxes
from ..core.typeset.as_latex import box_latex
from ..core.typeset.as_text import box_text
from ..proofs import PROOFS, find, rules
from ..proofs.proof import Line, Proof
from ..report.derivation import derivation_document, index_document, reason, shown
from ..report.document import Document
from .rendered import Rendered


@dataclass(frozen=True)
class Step:
    """One numbered line of a derivation, and why it holds."""

    number: int
    reason: str
    # It could be checked only with numbers.
    numerical: bool
    _proof: Proof = field(repr=False)
    _line: Line = field(repr=False)

    @property
    def _box(self) -> boxes.Box:
        chain = shown(self._proof, self._line)
        return boxes.joined([*filter(None, [chain.left]), *chain.rights], boxes.EQUALS)

    def latex(self) -> str:
        """The line's mathematics, without dollar signs."""
        return box_latex(self._box)

    def __str__(self) -> str:
        return box_text(self._box)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


class Derivation(Rendered):
    """A derivation. Print it, show it in a notebook, or save it."""

    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        self.name, self.title = proof.name, proof.title
        self.steps = tuple(
            Step(number, reason(line), isinstance(line.rule, rules.Numerical), proof, line)
            for number, line in enumerate(proof.lines, 1)
        )

    def __repr__(self) -> str:
        return f"<Derivation {self.name}: {self.title}, in {len(self.steps)} steps>"

    def __reduce__(self) -> tuple[Any, ...]:
        return derive, (self.name,)

    def _document(self) -> Document:
        return derivation_document(self._proof)

    def to_dict(self) -> dict[str, Any]:
        steps = [{"reason": s.reason, "text": str(s), "latex": s.latex(), "numerical": s.numerical} for s in self.steps]
        return {"name": self.name, "title": self.title, "steps": steps}


class Index(Rendered):
    """The list that `solar-sym derive` prints."""

    def _document(self) -> Document:
        return index_document()

    def to_dict(self) -> dict[str, Any]:
        return {"derivations": [{"name": proof.name, "title": proof.title} for proof in PROOFS.values()]}


def derive(name: str) -> Derivation:
    """The derivation of this name, or of the catalog's equation of this name. `solar-sym derive` lists them.

    >>> print(derive("noon tilt").steps[-1])
    β = φ − δ
    """
    return Derivation(find(name))
