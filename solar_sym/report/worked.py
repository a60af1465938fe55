"""A solved problem as a document: givens, assumptions, numbered steps and the answer."""

from collections.abc import Iterable

from ..solver.outcome import Outcome
from . import givens, phrases
from .arithmetic import Result, Sheet
from .document import Answer, Block, Document, Maths, Span, Strong, Text, plain
from .figures.explaining import explaining_figures
from .remarks import assumptions, notes
from .working import root_label, sheet_of, working


def solution_document(outcome: Outcome, *, questions: bool = False, sections: Iterable[Block] = ()) -> Document:
    """`questions` leaves out the working and the answer. `sections` stand after the working, before the answer."""
    statement = outcome.statement
    read = {name for root in outcome.roots for taken in root.working for name in taken.step.inputs}
    start = [
        *givens.problem_text(statement),
        *givens.given_section(statement, () if questions else {*read, *statement.find}),
        *givens.find_line(statement),
        *assumptions(outcome.assumptions, outcome.plan),
    ]
    if questions:
        return Document(givens.title(statement), tuple(start))
    rest = [*working(outcome), *sections, *notes(outcome.notes), answer(outcome)]
    return Document(givens.title(statement), (*start, *rest, *explaining_figures(outcome)))


def answer(outcome: Outcome) -> Answer:
    statement, lines = outcome.statement, list[Text]()
    for index, root in enumerate(outcome.roots):
        own = [_answer_line(name, sheet_of(outcome, root), statement.units.get(name)) for name in statement.find]
        label = root_label(outcome, index)
        if len(outcome.roots) == 1:
            lines += own
        elif len(own) == 1:
            lines.append((Strong(f"{label.removesuffix(plain(own[0][-1]))}."), " ", *own[0]))
        else:
            lines += [Strong(label), *own]
    return Answer(tuple(lines), "Answer" if len(outcome.roots) == 1 else "Answers")


def _answer_line(name: str, sheet: Sheet, unit: str | None) -> tuple[Span, ...]:
    variable = sheet.library[name]
    lead = f"{phrases.capitalised(variable.description)}: " if variable.description else ""
    return lead, Maths(sheet.stated(name, unit)), sheet.meaning(Result(variable, sheet.values[name]))
