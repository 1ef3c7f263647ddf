"""Certificates, the checker that the package ships, and the steps of each job."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import sympy
from sympy.abc import x, y

import rootfactor
from rootfactor import factor, factor_absolute, minpoly, roots


def check(certificate, folder):
    (folder / "proof.json").write_text(certificate, encoding="utf-8")
    command = [sys.executable, "-m", "rootfactor.verify", "proof.json"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_the_package_has_the_repositorys_checker():
    shipped = Path(rootfactor.__file__).with_name("verify.py")
    assert shipped.read_bytes() == (Path(__file__).parents[3] / "verify" / "verify.py").read_bytes()


@pytest.mark.parametrize(
    ("polynomial", "modulus"),
    [("(x^4 + 1)*(x^2 + y^2 - 1)^2/3", None), (x**6 - y**6, None), ({(4,): 1, (0,): 4}, None), ("x^9 - x", 3)],
)
def test_the_checker_accepts_a_certificate(polynomial, modulus, tmp_path):
    answer, plain = factor(polynomial, modulus=modulus, certificate=True), factor(polynomial, modulus=modulus)
    assert (answer, plain.certificate, plain.steps) == (plain, None, ())
    assert len(json.loads(answer.certificate)["factors"]) == len(answer)
    outcome = check(pickle.loads(pickle.dumps(answer)).certificate, tmp_path)
    assert (outcome.returncode, outcome.stderr) == (0, "")


def test_the_checker_refuses_a_false_certificate(tmp_path):
    false = json.loads(factor("x^2 - 1", certificate=True).certificate) | {"constant": "2"}
    assert check(json.dumps(false), tmp_path).returncode == 1


@pytest.mark.parametrize(
    ("polynomial", "domain"),
    [("x^2 + 1", {"over": "C"}), ("x^2 + 1", {"tolerance": 1e-6}), ("x + y", {"modulus": 5}), (1 / x + 1, {})],
)
def test_other_domains_have_no_certificate(polynomial, domain):
    with pytest.raises(ValueError, match="certificate") as refusal:
        factor(polynomial, certificate=True, **domain)
    assert not isinstance(refusal.value, rootfactor.LimitError)


@pytest.mark.parametrize(
    ("job", "source", "arguments"),
    [
        (factor, x**4 - 1, {}),
        (factor, "x^4 - 1", {"modulus": 5}),
        (factor, "x^4 + 1", {"over": "R"}),
        (factor, [1, -2.0, 1], {"tolerance": 1e-6}),
        (factor_absolute, "x^2 + y^2", {}),
        (factor_absolute, "x^2 + y^2", {"tolerance": 1e-6}),
        (roots, [1, 0, -2], {}),
        (roots, "(x^2 - 2)/x", {"modulus": 7}),
        (minpoly, sympy.sqrt(2), {}),
        (minpoly, "sqrt(2) + sqrt(3)", {"over": "sqrt(2)"}),
    ],
)
def test_every_job_has_steps(job, source, arguments):
    answer, plain = job(source, steps=True, **arguments), job(source, **arguments)
    assert (answer, plain.steps) == (plain, ())
    assert pickle.loads(pickle.dumps(answer)).steps == answer.steps
    assert any(part.latex for step in answer.steps for part in step.parts)
    for step in answer.steps:
        assert step.kind in ("input", "search", "check", "proof")
        assert str(step) == step.text == "".join(part.text for part in step.parts)


def test_the_steps_name_each_factor():
    steps = factor("x^6 - x^2 - x", steps=True).steps
    assert any("x^5 - x - 1" in step.text for step in steps if step.kind == "proof")
