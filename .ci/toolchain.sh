# Sourced after bench/environment.sh. Defines `use_target`.

# Whether the Rust on PATH has the standard library of the given target.
has_target() {
    local libraries
    libraries=$(rustc --print target-libdir --target "$1" 2>/dev/null) && compgen -G "$libraries/libstd-*" >/dev/null
}

# Makes `cargo build --target TRIPLE` work: with the Rust on PATH if it has the target or rustup can add it, and else
# with conda-forge's, which is installed under $target and put first on PATH.
use_target() {
    local triple=$1 version
    # conda-forge does not have every target of every release.
    case $triple in
        wasm32-unknown-unknown) version=1.96.0 ;;
        aarch64-unknown-linux-gnu) version=1.94.0 ;;
        *) echo "use_target: unknown target $triple" >&2; return 2 ;;
    esac
    has_target "$triple" && return
    local prefix=$target/toolchains/$triple-$version
    if [ ! -e "$prefix/complete" ]; then
        if command -v rustup >/dev/null && RUSTUP_MAX_RETRIES=0 rustup target add "$triple" >&2; then
            has_target "$triple" && return
        fi
        if ! command -v micromamba >/dev/null; then
            echo "Rust has no target $triple: run \`rustup target add $triple\`, or install micromamba" >&2
            return 1
        fi
        # Without dependencies, for they are a C compiler and its libraries, and the system's will do.
        rm -rf "$prefix"
        micromamba create --quiet --yes --no-deps --override-channels --channel conda-forge --prefix "$prefix" \
            "rust=$version" "rust-std-$(uname -m)-unknown-linux-gnu=$version" "rust-std-$triple=$version" >&2 || return
        touch "$prefix/complete"
    fi
    export PATH="$prefix/bin:$PATH"
    hash -r
}
