"""Gives each format's answers to the system that it is for: SymPy, PARI/GP, FORM and pdfLaTeX.

    python tests/formats.py target/release/rootfactor

Mathematica cannot be installed freely, so its format is only read back, by tests/formats.rs.
"""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import sympy
from sympy import I, Rational, Symbol, cbrt, exp, log, sin, sqrt

BINARY = sys.argv.pop(1)
x, y = sympy.symbols("x y")

# Each is the flags, a text, and its value.
CASES = [
    ([], "x^2/4 - y^2/9", x**2 / 4 - y**2 / 9),
    ([], "(x^2 - 1/4)/(3*y^2)", (x**2 - Rational(1, 4)) / (3 * y**2)),
    ([], "log2(x)^2 - log10(y/3)^2", log(x, 2) ** 2 - log(y / 3, 10) ** 2),
    ([], "exp(1/2)*x^2 - exp(1/2)*sin(-2/3)^2", exp(Rational(1, 2)) * (x**2 - sin(Rational(2, 3)) ** 2)),
    ([], "abs(x)*sgn(y) + ceil(x/2)*ln(y)", abs(x) * sympy.sign(y) + sympy.ceiling(x / 2) * log(y)),
    ([], "x^2 - sqrt(2/3)*x + 5^(1/3)", x**2 - sqrt(Rational(2, 3)) * x + cbrt(5)),
    (["--over", "I"], "x^2 + y^2/4", (x + I * y / 2) * (x - I * y / 2)),
    (["--absolute"], "(x^2 - 2*y^2)^2*(x + 1)/3", (x**2 - 2 * y**2) ** 2 * (x + 1) / 3),
    (["--over", "R"], "(x^3 - 2)*(2*x^2 - 2*x - 1)/(3*x - 1)", (x**3 - 2) * (2 * x**2 - 2 * x - 1) / (3 * x - 1)),
    (["--over", "C"], "x^3 + y^3/8", x**3 + y**3 / 8),
    ([], "lambda^2 - F[a+b]^2*t_{k-1}^2", Symbol("lambda") ** 2 - Symbol("F[a+b]") ** 2 * Symbol("t_{k-1}") ** 2),
]
ODD_NAMES = (
    r"α β_1 Γ Δt ϕ ο Α é ß þ ж 变量 x_1_2 _a a_ alpha_β t_{μ+1,j} 𝑥 A0[m^2] G[1,0,-1] H[{1,2},x^(-1)^2] K[\[Mu],γ] "
    r"besselj(0,x_1) log[2](x)"
)


def through_form(expressions):
    """What FORM prints for each expression, once every name in them is declared a symbol."""
    names, depth, name = set(), 0, ""
    for character in " ".join(text.split("; * ")[0] for text in expressions) + " ":
        depth += (character == "[") - (character == "]")
        if depth or character.isalnum() or character in "]_":
            name += character
        else:
            names.add(name)
            name = ""
    symbols = [name for name in sorted(names - {"", "rat", "i_"}) if not name.isdigit()]
    lines = ["Off statistics;", *(f"Symbol {name};" for name in symbols), "CFunction rat;", "PolyRatFun rat;"]
    lines += [f"Local Answer{place} = {text};" for place, text in enumerate(expressions)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "check.frm").write_text("\n".join([*lines, "Print;", ".end\n"]), "utf-8")
        command = ["form", "-q", "check.frm"]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False, encoding="utf-8", timeout=60)
    assert done.returncode == 0, done.stdout
    return re.findall(r"Answer\d+ =[^;]*;", done.stdout)


def answers(texts, form, flags=()):
    done = subprocess.run(
        [BINARY, *flags, "--lines", "--format", form],
        input="\n".join(texts),
        capture_output=True,
        check=False,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()


class Formats(unittest.TestCase):
    def assert_exactly(self, found, expected):
        self.assertFalse(found.has(sympy.Float), found)
        self.assertEqual(sympy.simplify(sympy.expand(found - expected)), 0, found)

    def test_python_runs_beside_sympy(self):
        names = vars(sympy) | {"x": x, "y": y, "a": Symbol("a")}
        for flags, text, value in CASES:
            self.assert_exactly(eval(answers([text], "python", flags)[0], names), value)

    def test_sympify_needs_no_names(self):
        for flags, text, value in CASES:
            self.assert_exactly(sympy.sympify(answers([text], "sympy", flags)[0]), value)

    def test_sympy_finds_each_named_number_and_each_principal_radical(self):
        names = vars(sympy) | {"x": x}
        for form, field in [("sympy", "R"), ("python", "C")]:
            for text in ["x^4 + x - 1", "x^3 - 4*x + 1", "x^7 - 3"]:
                (answer,) = answers([text], form, ["--over", field])
                product = sympy.sympify(answer) if form == "sympy" else eval(answer, names)
                value = product.xreplace({root: root.eval_approx(20) for root in product.atoms(sympy.CRootOf)})
                self.assertLess(abs((value - sympy.sympify(text)).subs(x, 2).evalf(20)), 1e-12, answer)

    def test_no_name_of_sympy_hides_a_variable(self):
        names = [name for name in [*dir(sympy), *dir(__builtins__), *"abcdefghijklmnopqrstuvwxyz"] if name.isascii()]
        names += [letter + index for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ" for index in ("", "0", "1", "2", "_1")]
        for name, answer in zip(names, answers([f"2*Symbol('{name}')" for name in names], "sympy"), strict=True):
            self.assertEqual(sympy.sympify(answer), 2 * Symbol(name))

    def test_pari_reads_plain_answers(self):
        texts = ["x^2/4 - y^2/9", "(x^2 - 1/4)/(3*y^2)", "-x1^3*v_2/7 + x1*v_2^3/7", "-1/(2*x^2 + 4*x + 2)"]
        script = "".join(
            f"print({text} == {answer})\n" for text, answer in zip(texts, answers(texts, "plain"), strict=True)
        )
        done = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, check=False, text=True)
        self.assertEqual(done.stdout.split(), ["1"] * len(texts), done.stderr)

    def test_form_reads_each_answer_and_its_output_reads_back(self):
        texts = [text for flags, text, _ in CASES if not flags]
        texts += ["1/(x - y)^3 - 7^150/(x + y)", "(x + 1)/(x^2 - I*sqrt(4))", "rat^2/(rat + t_{1/2} + t_0)"]
        texts += [f"1*{name}^3/(x + {name})" for name in ODD_NAMES.split()]
        in_x = ["(x^4 + y)/((x - y)^2*(2*x^2 + 1))", "-3/(x^2*y - y)", "x^2/(x^2 - sqrt(2)*x)"]
        for job, inputs in [([], texts), (["cancel"], texts), (["apart", "--in", "x"], in_x)]:
            printed = through_form(answers(inputs, "form", job))
            for text, output in zip(inputs, printed, strict=True):
                done = subprocess.run([BINARY, "cancel", output], capture_output=True, check=False, encoding="utf-8")
                self.assertEqual(done.stdout.splitlines(), answers([text], "plain", ["cancel"]), output + done.stderr)

    def test_form_reads_the_answers_of_every_domain(self):
        cases = [
            (["--over", "I"], "x^2 + y^2/4", "x^2 + y^2/4"),
            (["--tolerance", "1e-12"], "x - 2.5e-9", "x - 25/10^10"),
            (["--tolerance", "1e-9", "--over", "C"], "x^2 + 0.25", "x^2 + 1/4"),
            (["gcd"], "x^2/4 - 1, x/2 + 1", "x/4 + 1/2"),
            (["minpoly"], "sqrt(2)/3", "9*x^2 - 2"),
        ]
        differences = [f"{answers([text], 'form', flags)[0]} - ({value})" for flags, text, value in cases]
        self.assertEqual(through_form(differences), [f"Answer{place} = 0;" for place in range(len(cases))])
        others = [answers([text], "form", flags)[0] for flags, text, _ in CASES if flags]
        others += answers(["1/(x^5 - x - 1)", "x^3 - 4*x + 1"], "form", ["--over", "R"])
        self.assertEqual(len(through_form(others)), len(others))

    def test_pdflatex_needs_only_amsmath(self):
        lines = [answers([text], "latex", flags)[0] for flags, text, _ in CASES]
        lines += answers([f"1*{name}^3 + x*{name}^2" for name in ODD_NAMES.split()], "latex")
        letters = [chr(code) for code in [*range(0xC0, 0x180), *range(0x391, 0x3F6)] if chr(code).isalpha()]
        lines += answers([f"2*Symbol('{letter}')^2" for letter in letters], "latex")
        lines += answers(["x^2 - 2.0000001e-9*x + 1e-18"], "latex", ["--tolerance", "1e-3"])
        lines += answers(["(10^30*x^5 - x - 1)*(x^7 - 2)*(x^3 - 4*x + 1)"], "latex", ["--over", "R"])
        body = "".join(f"\\[ {line} \\]\n" for line in lines)
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.tex")
            page.write_text(
                f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\\end{{document}}\n",
                "utf-8",
            )
            command = ["pdflatex", "-halt-on-error", "-no-shell-escape", page.name]
            done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
            log_text = page.with_suffix(".log").read_text(errors="replace")
        self.assertEqual(done.returncode, 0, log_text[-1500:])
        self.assertNotIn("Missing character", log_text)
        self.assertNotIn("invalid in math mode", log_text)


if __name__ == "__main__":
    unittest.main()
