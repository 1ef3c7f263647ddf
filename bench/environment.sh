# Sourced by the project's scripts. Sets $root, $target and where the corpus is, and defines the functions below.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
corpus=${CORPUS:-$root/../shared/corpus}
# The files whose rows are quick enough for every platform.
corpus_files=("$corpus"/{reports,public,notation,absolute,faults,roots,expressions,fields,primes,inexact,simplify}.jsonl)
export PYTHONDONTWRITEBYTECODE=1

# Runs a command while no other script holds the lock that is named first.
in_turn() (
    mkdir -p "$target"
    exec 9>"$target/$1.lock"
    if command -v flock >/dev/null; then flock 9; fi
    "${@:2}"
)

install_python() {
    [ -x "$target/venv/bin/pip" ] || python3 -m venv "$target/venv"
    "$target/venv/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
}

# Enters the project's virtual environment, making it first if need be, and installs the given requirements.
use_python() {
    in_turn pip install_python "$@"
    export PATH="$target/venv/bin:$PATH"
}

install_debian() {
    local sudo=()
    command -v apt-get >/dev/null || { echo "please install: $*" >&2; return 1; }
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# Each argument is COMMAND:PACKAGE or /FILE:PACKAGE. Installs the Debian packages whose commands or files are missing.
need() {
    local pair missing=()
    for pair in "$@"; do
        [[ $pair == /* && -e ${pair%%:*} ]] || command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    [ ${#missing[@]} = 0 ] || in_turn apt install_debian "${missing[@]}"
}

# Builds the tests, and sets $binary to the command that they use. It is optimized, and has debug assertions.
use_test_build() {
    cargo build --quiet --locked --bin rootfactor --tests
    binary=$target/debug/rootfactor
}

# Runs the functions that are named side by side, and then prints what each said. Fails if one does.
together() {
    local logs name failed=0 jobs=()
    logs=$(mktemp -d)
    for name in "$@"; do
        { "$name"; echo "passed at $SECONDS s"; } >"$logs/$name" 2>&1 &
        jobs+=($!)
    done
    for name in "$@"; do
        wait "${jobs[0]}" || { echo FAILED >>"$logs/$name"; failed=1; }
        jobs=("${jobs[@]:1}")
        echo "-- ${name/_/ }"
        cat "$logs/$name"
    done
    rm -r "$logs"
    return $failed
}

flint=python-flint==0.9.0
# Pinned, so that a new release's new rules do not fail an unchanged tree.
mypy=mypy==2.5.0
ruff=ruff==0.17.8
