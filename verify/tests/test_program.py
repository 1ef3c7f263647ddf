"""The checker as a program: what it prints, the stored files that it must always accept, and what it is made of."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from cases import FORGERIES, LINE, LINEAR, SPLIT, claim, factor, terms, x, y, z

CHECKER = Path(__file__).parents[1] / "verify.py"
STORED = sorted((Path(__file__).parent / "format-1").glob("*.json"))


def run(*arguments):
    command = [sys.executable, "-I", "-S", "-O", CHECKER, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


@pytest.fixture
def check(tmp_path):
    def check(*certificates, flags=()):
        path = tmp_path / "certificate.json"
        path.write_text(
            "\n".join(each if isinstance(each, str) else json.dumps(each) for each in certificates), "utf-8"
        )
        return run(*flags, path)

    return check


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_file_of_format_1_is_accepted(path):
    """People keep such files. Add to them, and never change or remove one."""
    done = run(path)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_stored_files_use_every_rule():
    used = {rule for path in STORED for rule in re.findall(r'"rule": ?"(\w+)"', path.read_text("utf-8"))}
    listed = re.search(r"for rule in \((.*)\)", CHECKER.read_text("utf-8"))[1].split(", ")
    assert used == {"linear", "rabin", *listed}


def test_the_statement_has_the_polynomial_and_its_factors(check):
    halves = {"input": [["-1/2", [3, 0, 0]], ["1/2", [2, 1, 0]]], "constant": "-1/2"}
    assert check(LINE | halves | {"factors": [factor(x, LINEAR, 2), factor(x - y, LINEAR)]}).stdout == (
        "Over the rationals, where the variables are x, y, z:\n"
        "    -1/2*x^3 + 1/2*x^2*y\n"
        "  = -1/2 * (x)^2 * (x - y)\n"
        "and the factors in brackets are distinct and irreducible.\n"
        "The product was multiplied out exactly.\n"
    )
    assert check(claim(x + 3, LINEAR, 7)).stdout.startswith(
        "Modulo the prime 7, where the variables are x, y, z:\n    x + 3\n"
    )


def test_a_name_cannot_pass_for_a_formula_or_for_another_name(check):
    done = check(claim(x + y + z, LINEAR) | {"variables": ["x^2 - 1\x1b[8m", "\u0445", "x"]})
    assert '    "x^2 - 1\\u001b[8m" + "\\u0445" + x\n' in done.stdout


def test_chance_is_stated_and_a_flag_removes_it_from_the_product(check):
    powers = [factor(x + y + z + k, LINEAR, 17) for k in (1, 2)]
    long = LINE | {"input": terms(((x + y + z + 1) * (x + y + z + 2)) ** 17), "factors": powers}
    assert "at a random point: a false one passes with a chance below 2^-100" in check(long).stdout
    assert check(long, flags=["--exact"]).stdout.endswith("multiplied out exactly.\n")
    assert "do not multiply" in check(long | {"input": long["input"][1:]}).stderr
    assert "prime by a random test" in check(claim(x + 1, LINEAR, 3 * 2**534 + 1)).stdout


def test_integers_may_have_any_length(check):
    assert check(claim(x + 10**5000, LINEAR)).returncode == 0


def test_every_certificate_of_a_file_counts(check):
    assert check("\ufeff" + json.dumps(SPLIT, indent=2), LINE).stdout.count("Over the rationals") == 2
    done = check(SPLIT, FORGERIES[0].text, LINE)
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "Certificate 2 is refused: the degree is not 1.\n")


def test_a_missing_or_unreadable_file_is_refused(tmp_path):
    (tmp_path / "bytes").write_bytes(b"\xff\x00")
    for done in run(tmp_path / "missing"), run(tmp_path / "bytes"), run(tmp_path):
        assert done.returncode == 1 and "is refused" in done.stderr
    assert run().returncode == 2


def test_the_source_has_no_floating_point_and_no_assertion():
    for node in ast.walk(ast.parse(CHECKER.read_text("utf-8"))):
        assert not isinstance(node, ast.Div | ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
        assert not (isinstance(node, ast.Name) and node.id == "float")
