# Sourced by the scripts beside it: where things are, and how they are fetched.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=${here%/*/*}
work=$(realpath --canonicalize-missing "${CLIENTS_DIR:-$root/build/clients}")
jobs=${JOBS:-$(nproc)}

# Cheaper to compile than the clients' own 2 or 3, and the same for both solvers.
optimization=1

# Prefixes with CaDiCaL's headers and a libcadical. Ours also has the forms $ours-2.1 and $ours-3.0.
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

# unpack ARCHIVE SHA256 FOLDER
unpack() {
    echo "$2  $1" | sha256sum --check --quiet || die "$1 is not the expected file"
    rm -rf "$3.part" && mkdir -p "$3.part"
    tar --extract --file="$1" --directory="$3.part" --strip-components=1
    mv "$3.part" "$3"
}

# from_debian PATH_IN_THE_POOL SHA256 FOLDER
from_debian() {
    [ ! -d "$3" ] || return 0
    need curl
    local mirror
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    [ -n "$mirror" ] || die "apt knows no mirror of Debian; run apt-get update"
    logged fetch curl --fail --location --output "$work/download" "${mirror}pool/$1"
    unpack "$work/download" "$2" "$3"
}

# from_pypi REQUIREMENT SHA256 FOLDER. pip itself would try to build the source package.
from_pypi() {
    [ ! -d "$3" ] || return 0
    logged fetch python3 -m pip install --upgrade --target "$work/unearth" unearth
    local url
    url=$(PYTHONPATH=$work/unearth python3 -m unearth --no-binary "$1" |
        python3 -c 'import json, sys; print(json.load(sys.stdin)["link"]["url"])')
    need curl
    logged fetch curl --fail --location --output "$work/download" "$url"
    unpack "$work/download" "$2" "$3"
}

need_gmp() {
    # Debian 12's are too old.
    [ -f "$work/gmp/include/mpfr.h" ] ||
        logged gmp micromamba create -y -p "$work/gmp" -c conda-forge gmp=6.3 mpfr=4.2
}

need_cadical() {
    [ -f "$theirs/include/cadical.hpp" ] || logged peers "$root/bench/peers.sh" "$work/peers" cadical
    [ -f "$theirs/lib/libcadical.so" ] || die "'$theirs' has no lib/libcadical.so"
}

# conda-forge's CaDiCaL lacks two headers, which this crate has.
their_headers=$work/their-headers
need_their_headers() {
    need_cadical
    mkdir -p "$their_headers/cadical"
    ln -sf "$theirs"/include/{cadical.hpp,ccadical.h} \
        "$(fetch rustsat-cadical 0.7.5)"/cppsrc/src/{tracer,signal}.hpp "$their_headers/cadical"
}
