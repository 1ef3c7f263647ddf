"""Every row of the table of jobs and domains, and the notes and hints in Python's words."""

from pathlib import Path

import pytest

import rootfactor

TABLE = Path(__file__).parents[3] / "tests" / "table.tsv"
ROWS = [line.split("\t") for line in TABLE.read_text("utf-8").splitlines() if not line.startswith("#")]


def value(root):
    if isinstance(root, rootfactor.ExactRoot):
        return root.exact or root.definition.name
    return f"{root.real} {root.imag}" if isinstance(root, rootfactor.Root) else root.root


def listing(found):
    zeros = [f"{value(root)} {root.multiplicity}" for root in found]
    return "; ".join(zeros + [f"{value(root)} -{root.multiplicity}" for root in found.poles])


def answer(job, domain, setting, text):
    if domain.endswith("-within") and job == "apart":
        return rootfactor.apart(text, tolerance=float(setting), over="R" if domain == "reals-within" else "C")
    if domain.endswith("-within"):
        call = rootfactor.factor if domain == "reals-within" else rootfactor.factor_absolute
        return call(text, tolerance=float(setting)) if job == "factor" else "refused"
    if domain == "prime-field":
        options = {"modulus": int(setting)}
    else:
        options = {"over": {"rationals": "Q", "reals": "R", "number-field": setting}.get(domain, "C")}
    if job == "factor":
        return rootfactor.factor_absolute(text) if domain == "complex" else rootfactor.factor(text, **options)
    if job in ("gcd", "cancel", "apart"):
        return getattr(rootfactor, job)(text, **options)
    if job == "minpoly":
        return "refused" if domain == "prime-field" else rootfactor.minpoly(text, **options)
    return listing(rootfactor.roots(text, 4, exact={"roots": False, "exact-roots": True}[job], **options))


@pytest.mark.filterwarnings("ignore::rootfactor.ReadingHint", "ignore::rootfactor.ReadingWarning")
@pytest.mark.parametrize(("job", "domain", "setting", "text", "expected"), ROWS)
def test_the_table(job, domain, setting, text, expected):
    try:
        outcome = str(answer(job, domain, setting, text)).partition("\n")[0]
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
