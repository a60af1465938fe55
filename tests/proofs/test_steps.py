"""Every step of every derivation follows, and no corrupted one does."""

from dataclasses import replace

import pytest
import sympy as sp

from solar_sym.catalog.collector import A, I, Q_u, U, eta, eta_0
from solar_sym.catalog.irradiance import G_o
from solar_sym.catalog.sun import alpha, gamma_s, omega_s, theta_z
from solar_sym.catalog.surface import beta, gamma, gamma_rel, theta
from solar_sym.catalog.time import omega
from solar_sym.core import tree
from solar_sym.core.dimensions import dimension_of
from solar_sym.core.writing import Eq, cos, deg, integral, sin, sqrt
from solar_sym.proofs import PROOFS, rules
from solar_sym.proofs.check import faults, is_justified
from solar_sym.proofs.proof import Topic

EVERY = pytest.mark.parametrize("name", PROOFS)
STARTS = rules.Premise | rules.Assumption | rules.Definition


def before(name):
    names = list(PROOFS)
    return {other: PROOFS[other] for other in names[: names.index(name)]}


def with_claim(proof, index, claim):
    lines = list(proof.lines)
    lines[index] = replace(lines[index], claim=claim)
    return replace(proof, lines=tuple(lines))


def first_replaced(node, change):
    """The node with the first part that `change` applies to changed, or None."""
    done = []

    def once(part):
        if done or (new := change(part)) is None:
            return None
        done.append(part)
        return new

    changed = tree.transform(node, once)
    return changed if done else None


def corruptions(claim):
    """The slips of a tired hand: a stray term, a wrong sign, a cosine for a sine, an inequality turned round."""
    if not isinstance(claim, sp.Equality):
        return [first_replaced(claim, lambda part: tree.opposite(part) if part.is_Relational else None)]
    left, right = claim.args
    rights = [
        tree.add(tree.mul(sp.Rational(99, 100), right), sp.Rational(1, 200)),
        first_replaced(right, lambda part: tree.add(*part.args[:-1], tree.neg(part.args[-1])) if part.is_Add else None),
        first_replaced(right, lambda part: tree.build(sp.cos, *part.args) if isinstance(part, sp.sin) else None),
    ]
    return [tree.build(sp.Equality, left, wrong) for wrong in rights if wrong is not None]


@EVERY
def test_every_step_follows(name):
    assert faults(PROOFS[name], before(name)) == []


@EVERY
def test_every_corrupted_step_is_caught(name):
    proof = PROOFS[name]
    for index, line in enumerate(proof.lines):
        if not isinstance(line.rule, STARTS):
            # The kinds of slip take turns, since refuting a line costs more than confirming it.
            slips = corruptions(line.claim)
            wrong = slips[index % len(slips)]
            assert not is_justified(with_claim(proof, index, wrong), index, before(name)), (index + 1, wrong)


@EVERY
def test_a_corrupted_starting_point_breaks_a_later_step(name):
    proof = PROOFS[name]
    for index, line in enumerate(proof.lines):
        if isinstance(line.rule, STARTS) and isinstance(line.claim, sp.Equality):
            wrong = with_claim(proof, index, corruptions(line.claim)[0])
            users = [later for later, other in enumerate(proof.lines) if index in other.uses]
            assert not (users and all(is_justified(wrong, later, before(name)) for later in users)), index + 1


@EVERY
def test_every_line_has_consistent_dimensions(name):
    proof = PROOFS[name]
    for line in proof.lines:
        claim = tree.transform(line.claim, lambda part: tree.div(*part.args) if isinstance(part, rules.Rate) else None)
        # Infinity, like zero, is the same in any unit.
        claim = tree.transform(claim, lambda part: tree.ZERO if part is sp.oo else None)
        dimension_of(claim, lambda variable: proof.variable(variable).listed_unit)


def dividing_by_what_may_be_zero(p):
    p.step("", Eq(eta, eta_0), p.premise("", Eq(eta * U, eta_0 * U)))


def arcsine_outside_its_range(p):
    p.step("", Eq(gamma_s, gamma), p.premise("", Eq(sin(gamma_s), sin(gamma))), by=rules.Inversion())


def root_of_a_square(p):
    p.step("", Eq(sqrt(sin(alpha) ** 2), sin(alpha)))


def whole_turns_forgotten(p):
    p.step("", Eq(gamma_rel / 2, (gamma_s - gamma) / 2), "relative_azimuth")


def guard_ignored(p):
    p.cite("beam_ratio")


def special_case_not_met(p):
    p.cite("incidence_vertical", p.assume("", Eq(beta, deg(80))))


def a_case_left_out(p):
    low, high = p.assume("", theta_z < deg(80)), p.assume("", theta_z > deg(90))
    fact = p.premise("", Eq(Q_u, A * I))
    p.step("", Eq(Q_u, A * I), low, fact, high, fact, by=rules.Cases())


def varying_taken_as_constant(p):
    p.step("", Eq(integral(G_o, omega, -omega_s, omega_s), 2 * omega_s * G_o), by=rules.Integration())


def terms_that_may_be_negative(p):
    p.step("", Eq(cos(theta), 0), p.premise("", Eq(cos(theta) + cos(beta), 0)), by=rules.Vanishing())


def direction_from_a_length_that_may_be_zero(p):
    sine, cosine = p.premise("", Eq(U * sin(gamma), U * sin(gamma_s))), p.premise("", Eq(cos(gamma), cos(gamma_s)))
    p.step("", Eq(gamma, gamma_s), sine, cosine, by=rules.Direction(U))


def catalog_variable_redefined(p):
    p.define("", Eq(beta, theta_z))


@pytest.mark.parametrize(
    "fallacy",
    [
        dividing_by_what_may_be_zero,
        arcsine_outside_its_range,
        root_of_a_square,
        whole_turns_forgotten,
        guard_ignored,
        special_case_not_met,
        a_case_left_out,
        varying_taken_as_constant,
        terms_that_may_be_negative,
        direction_from_a_length_that_may_be_zero,
        catalog_variable_redefined,
    ],
)
def test_a_fallacy_is_refused(fallacy):
    topic = Topic("")
    fallacy(topic.proof("fallacy", "", ""))
    (proof,) = topic.proofs()
    assert faults(proof, PROOFS) == [len(proof.lines)]


def test_a_line_cannot_be_recalled_from_a_later_proof():
    assert faults(PROOFS["incidence_five_term"], before("azimuth")) != []
