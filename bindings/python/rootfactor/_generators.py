"""The SymPy value of each variable of an answer, which may be a name, a call, a radical or a named number.

Only the functions below are ever called. Every other word, and every call of another function, becomes a symbol.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any

import sympy
from sympy import Expr

from ._root_of import root_of
from ._values import IsolatedRoot, Symbols, integer_of

NAMED_ALIKE = """
    sin cos tan cot sec csc sinh cosh tanh coth asin acos atan acot asinh acosh atanh
    exp log ln floor factorial erf sqrt
"""

FUNCTIONS: dict[str, Callable[[Expr], Expr]] = {
    **{name: getattr(sympy, name) for name in NAMED_ALIKE.split()},
    "abs": sympy.Abs,
    "sgn": sympy.sign,
    "ceil": sympy.ceiling,
    "log2": lambda argument: sympy.log(argument, 2),
    "log10": lambda argument: sympy.log(argument, 10),
}

# What a real quadratic factor takes of a named number.
PARTS = {"re": sympy.re, "abs": sympy.Abs}

TOKEN = re.compile(r'"(?P<quoted>[^"]*)"|(?P<word>[^\W\d]\w*(?:\{[^}]*\})?)|(?P<integer>[0-9]+)')


def brackets_at(text: str, start: int) -> tuple[int, bool]:
    """Where the brackets that open at `start` end, and whether they hold several arguments. `[2](x)` counts as one."""
    depth, has_comma, end = 0, False, start
    while depth or text.startswith(("(", "["), end):
        depth += (text[end] in "([{") - (text[end] in ")]}")
        has_comma |= depth == 1 and text[end] == ","
        end += 1
    return end, has_comma


def symbol(name: str, symbols: Symbols) -> Expr:
    """A symbol of None stands for the imaginary unit."""
    if name not in symbols:
        return sympy.Symbol(name)
    if isinstance(symbols[name], IsolatedRoot):
        return root_of(symbols[name])
    return sympy.I if symbols[name] is None else symbols[name]


def meaning(token: re.Match[str], symbols: Symbols) -> tuple[Any, int]:
    """What a token stands for, and where that ends."""
    if token["integer"]:
        return sympy.Integer(integer_of(token["integer"])), token.end()
    if token["quoted"]:
        return symbol(token["quoted"], symbols), token.end()
    text = token.string
    end, has_comma = brackets_at(text, token.end())
    if token["word"] in FUNCTIONS and text.startswith("(", token.end()) and not has_comma:
        return FUNCTIONS[token["word"]], token.end()
    return symbol(text[token.start() : end], symbols), end


def value(name: str, symbols: Symbols) -> Expr:
    if name in symbols or "(" not in name:
        return symbol(name, symbols)
    function, _, argument = name.removesuffix(")").partition("(")
    if function in PARTS and isinstance(symbols.get(argument), IsolatedRoot):
        return PARTS[function](symbol(argument, symbols), evaluate=False)
    # SymPy parses only the operators and the brackets, with a key in the place of each token.
    meanings: dict[str, Any] = {}
    skeleton, position = "", 0
    while token := TOKEN.search(name, position):
        key = f"v{len(meanings)}"
        skeleton += name[position : token.start()] + key
        meanings[key], position = meaning(token, symbols)
    return sympy.parse_expr((skeleton + name[position:]).replace("^", "**"), meanings)


def generators(names: Iterable[str], symbols: Symbols) -> list[Expr]:
    return [value(name, symbols) for name in names]
