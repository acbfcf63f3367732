#!/bin/sh
# Makes a static library in which only the API is global, from the one that cargo builds.
#
#     scripts/seal-archive.sh target/release/libneuroglue.a OUTPUT.a
#
# Cargo's archive exports all of Rust's standard library, which clashes with any other Rust archive.
# The `ipasir_` names become weak, so that another solver in the same program may define them.
# It needs GNU binutils; LD, NM, OBJCOPY and AR choose other builds of them.
set -eu
if [ $# -ne 2 ]; then
    echo "usage: $0 INPUT.a OUTPUT.a" >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Naming the target keeps the linker plugins from reading the bitcode that Rust embeds.
target=$("${OBJCOPY:-objcopy}" --info | sed -n 2p)
"${NM:-nm}" --target="$target" --quiet -gP --defined-only "$1" >"$work/symbols"
if ! grep -oE '^(ipasir|neuroglue)_[a-z0-9_]+ ' "$work/symbols" >"$work/api"; then
    echo "$0: $1 does not define the API" >&2
    exit 1
fi
sed 's/^/--undefined=/' "$work/api" >"$work/roots"

# One object with what the API reaches. Section groups go, or a later link could merge them away.
# tract's assembly files do not say that they need no executable stack, so this says it for them.
"${LD:-ld}" -r --gc-sections --force-group-allocation -z noexecstack \
    @"$work/roots" "$1" -o "$work/neuroglue.o"
"${OBJCOPY:-objcopy}" --keep-global-symbols="$work/api" --strip-debug \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$work/neuroglue.o"
"${OBJCOPY:-objcopy}" --wildcard --weaken-symbol='ipasir_*' "$work/neuroglue.o"
"${AR:-ar}" rcsD "$work/sealed.a" "$work/neuroglue.o"
mv "$work/sealed.a" "$2"
