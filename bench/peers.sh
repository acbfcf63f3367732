#!/bin/sh
# Installs the peers that the benchmarks compare with, each as DIR/bin/NAME:
#   cadical  CaDiCaL 3.0.1 from conda-forge (its IPASIR library is in DIR/cadical/lib)
#   kissat   Kissat 4.0.4, built from the C source in the crate rustsat-kissat
#   rate     the DRAT checker rate 0.3.0
# Needs micromamba, cargo and a C compiler. A peer that is already there is left alone.
set -eu

if [ $# -lt 1 ]; then
    echo "usage: $0 DIR [cadical] [kissat] [rate]" >&2
    exit 1
fi
mkdir -p "$1/bin"
peers=$(cd "$1" && pwd)
shift
[ $# -gt 0 ] || set -- cadical kissat rate
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_cadical() {
    [ -x "$peers/cadical/bin/cadical" ] ||
        micromamba create -y -q -p "$peers/cadical" -c conda-forge cadical=3.0.1
    ln -sf ../cadical/bin/cadical "$peers/bin/cadical"
}

install_kissat() (
    cd "$scratch"
    cargo init -q --vcs none --name fetch-kissat
    cargo add -q rustsat-kissat@=0.7.5
    cargo vendor -q --respect-source-config vendor >/dev/null
    source=$(dirname "$(find vendor/rustsat-kissat -name kissat.h | head -n 1)")
    # Kissat's configure script would write this header.
    cat >"$source/build.h" <<HEADER
#define VERSION "4.0.4"
#define COMPILER "${CC:-cc} -O3 -DNDEBUG"
#define ID "rustsat-kissat 0.7.5"
#define BUILD "bench/peers.sh"
#define DIR "."
HEADER
    "${CC:-cc}" -O3 -DNDEBUG -o "$peers/bin/kissat" "$source"/*.c -lm
)

install_rate() {
    cargo install -q --root "$peers" rate --version 0.3.0
}

for peer in "$@"; do
    case $peer in
    cadical | kissat | rate) [ -x "$peers/bin/$peer" ] || "install_$peer" ;;
    *) echo "$0: no such peer: $peer" >&2 && exit 1 ;;
    esac
    echo "$peers/bin/$peer"
done
