#!/bin/sh
# Installs the peers of the incremental benchmark, each as the IPASIR library DIR/lib/NAME.so:
#   cadical        CaDiCaL 3.0.1 from conda-forge
#   minisat        Debian's MiniSat, behind an adapter
#   cryptominisat  Debian's CryptoMiniSat, behind an adapter
# Needs micromamba, make and a C++ compiler, and root if Debian's packages are not there yet.
set -eu

if [ $# -ne 1 ]; then
    echo "usage: $0 DIR" >&2
    exit 1
fi
here=$(dirname "$0")
mkdir -p "$1/lib"
peers=$(cd "$1" && pwd)

sh "$here/../peers.sh" "$peers" cadical >/dev/null
ln -sf ../cadical/lib/libcadical.so "$peers/lib/cadical.so"

packages="minisat libcryptominisat5-dev zlib1g-dev"
# shellcheck disable=SC2086
dpkg -s $packages >/dev/null 2>&1 || apt-get install -y -q $packages
make -s -C "$here/native" adapters BUILD="$peers/lib"
ls "$peers"/lib/*.so
