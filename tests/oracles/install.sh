# Functions that install the oracles and peers. The caller's folder is the root of the checkout.

# apt_install PACKAGE...
apt_install() {
    if ! command -v apt-get >/dev/null; then
        echo "$0: please install: $*" >&2
        exit 2
    fi
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >&2
}

# need COMMAND PACKAGE
need() {
    command -v "$1" >/dev/null || apt_install "$2"
}

# Puts the Curry tools into a virtual environment under target/, unless HORNPIPE_CURRY_BIN names a
# folder that already holds sprite-exec and curry-frontend.
need_curry() {
    [ -z "${HORNPIPE_CURRY_BIN:-}" ] || return 0
    environment="$PWD/target/curry"
    if [ ! -e "$environment/installed" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
        python3 -m venv --clear "$environment"
        "$environment/bin/pip" install --quiet currylang==0.9.0a1 curry-frontend==2.0.0.post5
        touch "$environment/installed"
    fi
    export HORNPIPE_CURRY_BIN="$environment/bin"
}
