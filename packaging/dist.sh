#!/bin/sh
# Packs an installed tree, which works wherever it is unpacked, into $BUILD. Prints the file's path.
set -eu
. "$(dirname "$0")/common.sh"
name=neuroglue-$version-$(${CC:-cc} -dumpmachine | cut -d- -f1)-linux
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

DESTDIR=$work PREFIX=/$name LIBDIR=lib PC_PREFIX='${pcfiledir}/../..' \
    "$root/packaging/install.sh" install-strip
tar --create --gzip --file="$work/archive" --directory="$work" \
    --sort=name --owner=0 --group=0 --numeric-owner "$name"
mv "$work/archive" "$BUILD/$name.tar.gz"
printf '%s\n' "$BUILD/$name.tar.gz"
