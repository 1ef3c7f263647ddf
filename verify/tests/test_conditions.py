"""Every condition of the checker is needed, and is tested: each is deleted in turn, and some case must notice."""

import ast
import copy
import io
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path

import pytest
from cases import BOMBS, FALSE_PRODUCTS, FORGERIES, LINEAR, MALFORMED, TRUE, change, claim, fibre, refused, x

TREE = ast.parse((Path(__file__).parents[1] / "verify.py").read_text("utf-8"))
QUICK = FORGERIES + FALSE_PRODUCTS + MALFORMED + TRUE


def outcome(code, case):
    """The status and the output of the checker with this code."""
    checker = {"__name__": "verify", "open": lambda *_, **__: io.StringIO(case.text)}
    exec(code, checker)  # noqa: S102
    checker.update(case.limits)
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(output):
        return checker["main"](["certificate.json"]), output.getvalue()


def passes(case, status, message):
    return status == case.status and case.reason in message


def calls(node, *names):
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names


def weakenings(node):
    """Expressions that can take this one's place, each with one condition less."""
    if calls(node, "need", "check_modular", "check_coprime", "check_irreducible") and "memory" not in ast.unparse(node):
        yield ast.Constant(None)
    elif calls(node, "witness_prime"):
        yield ast.Call(ast.Name("whole", ast.Load()), node.args, [])
    elif isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        for place in range(len(node.values)):
            yield ast.BoolOp(node.op, [*node.values[:place], ast.Constant(True), *node.values[place + 1 :]])
    elif isinstance(node, ast.Compare) and len(node.ops) == 2:
        yield ast.Compare(node.left, node.ops[:1], node.comparators[:1])
        yield ast.Compare(node.comparators[0], node.ops[1:], node.comparators[1:])


def mutants():
    for node in ast.walk(TREE):
        for weaker in weakenings(node):
            # The memo makes the copy take the weaker expression for the node.
            tree = ast.fix_missing_locations(copy.deepcopy(TREE, {id(node): weaker}))
            yield f"line {node.lineno}: {ast.unparse(weaker)}", compile(tree, "mutant", "exec")


@cache
def outcomes_of_mutants():
    return [(name, [outcome(code, case) for case in QUICK]) for name, code in mutants()]


@pytest.mark.parametrize("case", QUICK + BOMBS, ids=lambda case: case.reason)
def test_the_checker_gives_the_expected_verdict(case):
    status, message = outcome(compile(TREE, "verify.py", "exec"), case)
    assert passes(case, status, message), message


def test_deleting_any_condition_fails_a_case():
    unnoticed = [
        name
        for name, outcomes in outcomes_of_mutants()
        if all(passes(case, *found) for case, found in zip(QUICK, outcomes, strict=True))
    ]
    assert len(outcomes_of_mutants()) > 80
    assert unnoticed == []


def test_each_forgery_fails_only_one_condition():
    for place, case in enumerate(FORGERIES):
        assert any(outcomes[place][0] == 0 for _, outcomes in outcomes_of_mutants()), case.text


def test_each_bound_on_memory_has_a_case():
    """These are not deleted and tried, for that would exhaust the machine."""
    bounded = sorted(f"{node.args[2].value} would" for node in ast.walk(TREE) if calls(node, "afford"))
    assert bounded == sorted(case.reason for case in BOMBS)


def test_a_chain_of_rules_cannot_grow_a_coefficient_past_the_bound():
    proof = LINEAR
    for _ in range(30):
        proof = change([[1], [2**14]], [[1], [0]], fibre(2, proof))
    case = refused("a fibre would take too much memory", claim(x + 1, proof), MEMORY=2**18)
    assert passes(case, *outcome(compile(TREE, "verify.py", "exec"), case))
