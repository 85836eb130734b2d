# Finds a Rust toolchain for other targets. The caller's folder is the root of the checkout.

export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target/platforms}"

has_targets() {
    for target in "$@"; do
        [ -d "$(rustc --print target-libdir --target "$target")" ] || return 1
    done
}

# need_targets TARGET... If the rustc on the path lacks one, puts conda-forge's on the path. That is
# installed in HORNPIPE_TOOLCHAIN, or else under target/.
need_targets() {
    has_targets "$@" && return 0
    toolchain="${HORNPIPE_TOOLCHAIN:-$PWD/target/toolchain}"
    PATH="$toolchain/bin:$PATH"
    has_targets "$@" && return 0
    if ! command -v micromamba >/dev/null; then
        echo "$0: please run \`rustup target add $*\`, or install micromamba" >&2
        exit 2
    fi
    action=create
    [ ! -d "$toolchain/conda-meta" ] || action=install
    micromamba "$action" --yes --quiet --prefix "$toolchain" --override-channels --channel conda-forge \
        rust=1.96 $(printf 'rust-std-%s=1.96 ' "$@")
    hash -r
}
