#!/bin/sh
# Builds what a release consists of into the folder $DIST: an archive and a wheel for each of the
# given processors, and Python's source package. It needs micromamba, and qemu-user for aarch64.
#
#     release.sh [x86_64] [aarch64]
set -eu
. "$(dirname "$0")/common.sh"
. "$root/packaging/toolchain.sh"
cd "$root"
# The toolchain brings its own cargo, and maturin would take even make's empty $CARGO for it.
unset CARGO FROM
work=$(realpath --canonicalize-missing "${WORK:-build/cross}")
dist=$(realpath --canonicalize-missing "${DIST:-build/dist}")

# Fails if a program or library in the folder needs a newer glibc, or a folder of this machine.
check_binaries() {
    find "$1" -type f \( -name '*.so*' -o -path '*/bin/neuroglue' \) -exec readelf -dV {} + >"$work/needs"
    newest=$(grep -o 'GLIBC_[0-9.]*' "$work/needs" | sort -V | tail -n 1)
    [ -n "$newest" ] || die "$1 has no program or library"
    printf '%s\n' "$newest" "GLIBC_$oldest_glibc" | sort -VC || die "$1 needs $newest"
    ! grep -E 'R(UN)?PATH' "$work/needs" || die "$1 names a folder of this machine"
}

release_for() (
    build_for "$1" "$work"
    # In one folder, each toolchain would make the other's build scripts stale, and so all else.
    export CARGO_TARGET_DIR="$work/target-$1" BUILD="$work/made-$1" CARGO_FLAGS="--target $target"
    packaging/build.sh
    archive=$(packaging/dist.sh)
    unpacked=$work/unpacked
    rm -rf "$unpacked" && mkdir -p "$unpacked/archive"
    tar --extract --file="$archive" --directory="$unpacked/archive"
    check_binaries "$unpacked/archive"
    mv "$archive" "$dist"

    maturin build --release --target "$target" --target-dir "$CARGO_TARGET_DIR" --out "$dist" \
        --compatibility "manylinux_$(echo "$oldest_glibc" | tr . _)"
    python3 -m zipfile --extract "$dist/neuroglue-$version"-*"$1".whl "$unpacked/wheel"
    check_binaries "$unpacked/wheel"
)

[ $# -gt 0 ] || set -- x86_64 aarch64
mkdir -p "$dist"
for processor; do
    release_for "$processor"
done
(build_for "$1" "$work" && maturin sdist --out "$dist")
ls "$dist"/*
