# Sourced by the project's scripts. Sets $root and $target, and defines `use_python`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
export PYTHONDONTWRITEBYTECODE=1

# Enters the project's virtual environment, making it first if need be, and installs the given requirements.
use_python() {
    [ -x "$target/venv/bin/pip" ] || python3 -m venv "$target/venv"
    export PATH="$target/venv/bin:$PATH"
    pip install --quiet --disable-pip-version-check "$@" >&2
}

flint=python-flint==0.9.0
# Pinned, so that a new release's new rules do not fail an unchanged tree.
mypy=mypy==2.5.0
ruff=ruff==0.17.8
