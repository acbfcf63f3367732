#!/bin/sh
# Makes a static library in which only the API is global, from the one that cargo builds.
#
#     scripts/seal-archive.sh target/release/libneuroglue.a OUTPUT.a
#
# Cargo's archive exports all of Rust's standard library, which clashes with any other Rust archive.
# The result has two members: neuroglue.o with the `neuroglue_` names, and ipasir.o with IPASIR's.
# It needs GNU binutils; LD, NM, OBJCOPY, AR and CC choose other builds of the tools.
set -eu
if [ $# -ne 2 ]; then
    echo "usage: $0 INPUT.a OUTPUT.a" >&2
    exit 1
fi
root=$(dirname "$0")/..
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Naming the target keeps the linker plugins from reading the bitcode that Rust embeds.
target=$("${OBJCOPY:-objcopy}" --info | sed -n 2p)
"${NM:-nm}" --target="$target" --quiet -gP --defined-only "$1" >"$work/symbols"
if ! grep -oE '^neuroglue_[a-z0-9_]+ ' "$work/symbols" >"$work/api"; then
    echo "$0: $1 does not define the API" >&2
    exit 1
fi
sed 's/^/--undefined=/' "$work/api" >"$work/roots"

# One object with what the API reaches. Section groups go, or a later link could merge them away.
# tract's assembly files do not say that they need no executable stack, so this says it for them.
"${LD:-ld}" -r --gc-sections --force-group-allocation -z noexecstack \
    -T "$root/packaging/constructors.ld" @"$work/roots" "$1" -o "$work/whole.o"
# A second pass, since ld keeps what a constructor reaches even as it discards the constructor.
"${LD:-ld}" -r --gc-sections @"$work/roots" "$work/whole.o" -o "$work/neuroglue.o"
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/api" --strip-debug \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/neuroglue.o"
${CC:-cc} -O2 -fPIC -I"$root/include" -c "$root/packaging/ipasir.c" -o "$work/ipasir.o"
"${AR:-ar}" rcsD "$work/sealed.a" "$work/ipasir.o" "$work/neuroglue.o"
mv "$work/sealed.a" "$2"
