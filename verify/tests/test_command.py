"""The command finds a certificate by each rule, on both sides of its thresholds, and the checker accepts it.

The command is $ROOTFACTOR, or else the one that `cargo test` has built.
"""

import json
import math
import os
import re
import subprocess
from pathlib import Path

import flint
import pytest
from test_program import run

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("ROOTFACTOR", ROOT / "target" / "debug" / "rootfactor")


def swinnerton_dyer(count, shift):
    return flint.fmpz_poly.swinnerton_dyer(count)(flint.fmpz_poly([shift, 1]))


def product_of_primes(low, high):
    return math.prod(n for n in map(flint.fmpz, range(low, high)) if n.is_prime())


# An input, and the chain of rules for its last factor.
PROVED = [
    ("(x - y)^3/4", "linear"),
    ("x^5 - x - 1", "degrees"),
    ("x^4 + 8*x + 12", "degrees"),
    (f"{product_of_primes(3, 17000)}*x^3 + x + 1", "separator"),
    ("x^4 - 10*x^2 + 1", "separator"),
    ("10^80*x^4 - 10^41*x^2 + 1", "separator"),
    (swinnerton_dyer(5, 1), "separator"),
    (swinnerton_dyer(7, 1), "separator"),
    (swinnerton_dyer(6, 0), "capelli separator"),
    ("x^2147483647 - 4", "dumas"),
    ("1000003*x^200 + 1000003*x + 1", "dumas"),
    ("x^3 - 2^20000", "degrees"),
    ("x^1073741824 + 1", "cyclotomic"),
    ("x^5513 - 1", "cyclotomic"),
    ("x^101 + 3^101", "cyclotomic"),
    ("x^30 + x + 1", "degrees"),
    ("x^31 + x + 1", "trinomial"),
    ("x^20000 + x + 1", "trinomial"),
    ("x^20000 + x - 1", "trinomial"),
    ("x^20003 + x - 1", "trinomial"),
    ("x^400 + 9", "capelli linear"),
    ("x^2*y + x^2*z + y*z + 1", "fibre linear"),
    ("(y + z)*x^2 + (y*z - 1)*x + y^2*z^2 + 1", "fibre"),
    ("(6*y + 6)*x^4 + (2147483647*y + 2147483647*3)*y^4", "fibre"),
    ("x^2 - y^100000001 + y^3 - 1", "fibre rabin"),
    ("(x^2*y^8461*z^2 + 1)*(z^32589 - 2*z) - 2*y^3", "polygon"),
    ("x^1000000 + y^1000000 + x*y + 1", "polygon"),
    ("x^809*y^75*z^384 + x^805*y^343*z^595 + x^718*y^108 + y^617*z^777 + x^37*z^94", "polygon"),
    ("x^1162261467 - 2*y^1162261467", "change capelli linear"),
    ("x^4001 + y^4001 + x^1200*y^1500 + 1", "change capelli change fibre"),
    ("x^900*y^900*z^900 - 3*(x + y)^2", "change capelli change fibre"),
    ("sin(1/x)^2 + G[1,0]^2/3 + α", "fibre linear"),
    ("x^9 + x^4/3 + 1 mod 2", "rabin"),
    ("x^4194304 + 1 mod 3", "rabin"),
    ("(x + 1)^1073741824*(x^2 + x + 1) mod 2", "rabin"),
    ("x^20 + x + 7 mod 2^255 - 19", "rabin"),
]


def certify(path, text, *flags):
    words = [COMMAND, "--timeout", "60", "--certificate", path, *flags]
    return subprocess.run(words, input=str(text), capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize(("text", "rules"), PROVED, ids=lambda value: str(value)[:40])
def test_a_certificate_is_found_and_accepted(tmp_path, text, rules):
    path = tmp_path / "certificate.json"
    assert certify(path, text).returncode == 0
    done = run("--exact", path)
    assert done.returncode == 0, done.stderr
    proof = json.dumps(json.loads(path.read_text("utf-8"))["factors"][-1]["proof"])
    assert " ".join(re.findall(r'"rule": "(\w+)"', proof)).startswith(rules)


def test_the_seed_the_threads_and_the_method_do_not_change_it(tmp_path):
    paths = [tmp_path / "first.json", tmp_path / "second.json"]
    text = "(x^4 - 10*x^2*y^2 + y^4)*(x^3 + x*y + y^3 + 5) + 0*x"
    certify(paths[0], text, "--threads", "1")
    certify(paths[1], text, "--threads", "2", "--seed", "9", "--method", "paper")
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_where_none_is_found_none_is_written(tmp_path):
    path = tmp_path / "certificate.json"
    done = certify(path, "(x^40000*y + y^3 + 1)^2 + (y^30001 + x^2)^2")
    assert done.returncode == 3 and "no certificate was found" in done.stderr
    assert not path.exists()


def test_the_manual_shows_the_real_file_and_statement(tmp_path):
    path, manual = tmp_path / "curve.json", (ROOT / "docs" / "certificates.md").read_text("utf-8")
    certify(path, re.search(r"curve.json '(.*)'", manual)[1])
    assert json.loads(path.read_text()) == json.loads(re.search(r"```json(.*?)```", manual, re.DOTALL)[1])
    assert run(path).stdout in manual
