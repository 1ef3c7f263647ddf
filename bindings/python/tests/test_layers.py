"""The package's imports run one way, those inside functions and for type checking included."""

import ast
from pathlib import Path

import rootfactor

LAYERS = [
    *["_native", "_values", "_root_of", "_generators", "_sums", "_sympy", "_formulas", "_input", "_floats"],
    *["_results", "_roots", "_inexact", "_factor", "_factor_list"],
    *["_simplified", "_simplify", "__init__", "verify"],
]


def test_a_module_imports_only_those_below_it():
    paths = list(Path(rootfactor.__file__).parent.glob("*.py"))
    assert {path.stem for path in paths} == set(LAYERS[1:])
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                imported = {node.module} if node.module else {alias.name for alias in node.names}
                assert imported <= set(LAYERS[: LAYERS.index(path.stem)]), path.name
