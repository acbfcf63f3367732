# Sourced by the scripts beside it: where things are, and how they are fetched.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=${here%/*/*}
work=$(realpath --canonicalize-missing "${CLIENTS_DIR:-$root/build/clients}")
jobs=${JOBS:-$(nproc)}

# Two prefixes, each with CaDiCaL's headers and a libcadical.
ours=$work/prefix/lib/neuroglue/cadical
theirs=${CADICAL_PREFIX:-$work/peers/cadical}

die() {
    echo "tests/clients: $1" >&2
    exit 1
}

# logged NAME COMMAND...: shows the command's output only if it fails.
logged() {
    "${@:2}" >"$work/$1.log" 2>&1 && return
    tail -n 40 "$work/$1.log" >&2
    die "'${*:2}' failed; its output is in $work/$1.log"
}

# need PACKAGE...: Debian's
need() {
    local missing=()
    for package; do
        dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || die "install these packages and try again: ${missing[*]}"
    logged apt apt-get update
    logged apt env DEBIAN_FRONTEND=noninteractive apt-get install --yes "${missing[@]}"
}

# fetch CRATE VERSION: prints the folder in which cargo has unpacked it. Nothing is written there.
fetch() {
    (cd / && logged fetch cargo info "$1@$2") || exit 1
    for folder in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$1-$2"; do
        [ -d "$folder" ] && echo "$folder" && return
    done
    die "cargo did not unpack $1 $2"
}

need_cadical() {
    [ -f "$theirs/include/cadical.hpp" ] || logged peers "$root/bench/peers.sh" "$work/peers" cadical
    [ -f "$theirs/lib/libcadical.so" ] || die "'$theirs' has no lib/libcadical.so"
}
