"""Every row of the table of jobs and domains, and the notes and hints in Python's words."""

from pathlib import Path

import pytest

import rootfactor

TABLE = Path(__file__).parents[3] / "tests" / "table.tsv"
ROWS = [line.split("\t") for line in TABLE.read_text("utf-8").splitlines() if not line.startswith("#")]


def discs(text, **options):
    return "; ".join(f"{root.real} {root.imag} {root.multiplicity}" for root in rootfactor.roots(text, 4, **options))


def residues(text, prime):
    return "; ".join(f"{root} {multiplicity}" for root, multiplicity in rootfactor.roots(text, modulus=int(prime)))


CALLS = {
    ("factor", "rationals"): lambda text, _: rootfactor.factor(text),
    ("factor", "complex"): lambda text, _: rootfactor.factor_absolute(text),
    ("factor", "number-field"): lambda text, field: rootfactor.factor(text, over=field),
    ("factor", "prime-field"): lambda text, prime: rootfactor.factor(text, modulus=int(prime)),
    ("factor", "reals-within"): lambda text, tolerance: rootfactor.factor(text, tolerance=float(tolerance)),
    ("factor", "complex-within"): lambda text, tolerance: rootfactor.factor_absolute(text, tolerance=float(tolerance)),
    ("roots", "reals"): lambda text, _: discs(text, real=True),
    ("roots", "complex"): lambda text, _: discs(text),
    ("roots", "prime-field"): residues,
    ("minpoly", "rationals"): lambda text, _: rootfactor.minpoly(text),
}


@pytest.mark.filterwarnings("ignore::rootfactor.ReadingHint")
@pytest.mark.parametrize(("job", "domain", "setting", "text", "expected"), ROWS)
def test_the_table(job, domain, setting, text, expected):
    call = CALLS.get((job, domain))
    try:
        outcome = str(call(text, setting)) if call else "refused"
    except rootfactor.LimitError:
        raise
    except ValueError:
        outcome = "refused"
    assert outcome == expected


def test_roots_modulo_a_prime_take_every_exact_input():
    for source in [[1, 0, 3], {2: 1, 0: 3}, rootfactor.Polynomial("t^2 + 3")]:
        assert rootfactor.roots(source, modulus=7) == [rootfactor.Residue(2, 1), rootfactor.Residue(5, 1)]
    for source, options in [([1, 0.1], {}), ([1, 1j], {}), ("x - 1", {"real": True})]:
        with pytest.raises(ValueError):
            rootfactor.roots(source, modulus=7, **options)


def test_notes_have_a_kind_and_name_python_s_arguments():
    with pytest.warns(UserWarning) as caught:
        rootfactor.factor("xy + I")
    note, hint = (each.message for each in caught)
    assert (type(note), note.kind, hint.kind) == (rootfactor.ReadingWarning, "name", "imaginary-unit")
    assert "variables=" in str(note) and 'over="I"' in str(hint)
    assert {each.filename for each in caught} == {__file__}
    with pytest.raises(ValueError, match="add it to variables="):
        rootfactor.factor("x + y", "x")
