#!/bin/sh
# Installs what build.sh left in $BUILD, or with `uninstall` removes the same files again.
# It reads PREFIX, LIBDIR and DESTDIR, and writes nowhere else.
#
#     install.sh install|install-strip|uninstall
#
# With PC_PREFIX set, pkg-config's file has that text in place of the prefix.
set -eu
. "$(dirname "$0")/common.sh"
mode=$1
umask 022

# absolute PATH BASE. Not every shell expands the tilde of `make PREFIX=~/x`.
absolute() {
    case $1 in
    /*) path=$1 ;;
    '~' | '~/'*) path=$HOME${1#'~'} ;;
    *) path=$2/$1 ;;
    esac
    realpath --canonicalize-missing --no-symlinks -- "$path"
}

case ${PREFIX:-}${LIBDIR:-} in
*[\\\"\$\;[:cntrl:]]*)
    die 'PREFIX and LIBDIR must not hold \ " $ ; or a line break, which pkg-config or CMake misreads' ;;
esac
[ -n "${PREFIX:-}" ] || die "PREFIX is empty; write PREFIX=/ for the root"
prefix=$(absolute "$PREFIX" "$PWD")
libdir=$(absolute "${LIBDIR:-lib}" "$prefix")
prefix=${prefix%/}
destination=${DESTDIR:+$(absolute "$DESTDIR" "$PWD")}
top=$destination$prefix
lib=$destination$libdir

# Makes way for a file, and succeeds if that is now to be written. A program that has the old
# library open keeps it, since the file is not overwritten in place.
clear_for() {
    rm -f "$1" || exit 1
    [ "$mode" != uninstall ] || return 1
    mkdir -p "$(dirname "$1")" || exit 1
}

# Each of these takes a source and its destination.
copy() { if clear_for "$2"; then install -m 644 "$1" "$2"; fi; }
link() { if clear_for "$2"; then ln -s "$1" "$2"; fi; }
binary() {
    clear_for "$2" || return 0
    install -m 755 "$1" "$2"
    [ "$mode" != install-strip ] || "${STRIP:-strip}" "$2"
}
fill_in() {
    clear_for "$2" || return 0
    # The physical path, as CMake takes it, since /lib is often a link to /usr/lib.
    to_headers=$(realpath --canonicalize-missing --relative-to="$lib/cmake/neuroglue" "$top/include")
    to_libraries=$(realpath --canonicalize-missing --relative-to="$lib/cmake/neuroglue" "$lib")
    case $libdir in
    "$prefix"/*) pc_libdir='${prefix}'$(for_pkg_config "${libdir#"$prefix"}") ;;
    *) pc_libdir=$(for_pkg_config "$libdir") ;;
    esac
    # The fifth byte of an ELF file is 1 for 32 bits, and 2 for 64.
    pointer_bytes=$((4 * $(od -An -j4 -N1 -tu1 "$BUILD/$shared")))
    sed -e "s|@VERSION@|$version|; s|@MAJOR@|$major|; s|@SIGNATURE@|$signature|" \
        -e "s|@SYSTEM_LIBRARIES@|$system_libraries|; s|@POINTER_BYTES@|$pointer_bytes|" \
        -e "s|@TO_HEADERS@|$(for_sed "$to_headers")|; s|@TO_LIBRARIES@|$(for_sed "$to_libraries")|" \
        -e "s|@PREFIX@|$(for_sed "${PC_PREFIX:-$(for_pkg_config "$prefix")}")|" \
        -e "s|@LIBDIR@|$(for_sed "$pc_libdir")|" "$root/packaging/$1" >"$2"
}

for_pkg_config() { printf '%s' "$1" | sed "s/[ '#]/\\\\&/g"; }
for_sed() { printf '%s' "$1" | sed 's/[\\&|]/\\&/g'; }

headers_into() {
    for header in "$root"/include/*.h*; do
        target=$1/${header##*/}
        if [ "${header##*/}" = ipasir.h ] && [ -e "$target" ] && ! grep -q NeuroGlue "$target"; then
            echo "neuroglue: leaving $target, which is another solver's" >&2
        else
            copy "$header" "$target"
        fi
    done
}

libraries() {
    headers_into "$top/include"
    binary "$BUILD/$shared" "$lib/$shared"
    link "$shared" "$lib/$soname"
    link "$soname" "$lib/libneuroglue.so"
    copy "$BUILD/libneuroglue.a" "$lib/libneuroglue.a"
    link libneuroglue.a "$lib/libipasir$signature.a"
    fill_in neuroglue.pc.in "$lib/pkgconfig/neuroglue.pc"
    for file in neuroglue-config neuroglue-config-version; do
        fill_in "cmake/$file.cmake.in" "$lib/cmake/neuroglue/$file.cmake"
    done
    copy "$root/packaging/cmake/neuroglue-targets.cmake" "$lib/cmake/neuroglue/neuroglue-targets.cmake"
    copy "$root/LICENSE" "$top/share/doc/neuroglue/LICENSE"
}

the_command() {
    binary "$BUILD/neuroglue" "$top/bin/neuroglue"
    copy "$BUILD/neuroglue.1" "$top/share/man/man1/neuroglue.1"
    copy "$BUILD/neuroglue.bash" "$top/share/bash-completion/completions/neuroglue"
    copy "$BUILD/neuroglue.zsh" "$top/share/zsh/site-functions/_neuroglue"
    copy "$BUILD/neuroglue.fish" "$top/share/fish/vendor_completions.d/neuroglue.fish"
}

# cadical_headers PREFIX RELEASE. Programs include them with `cadical/` in front, or without.
cadical_headers() {
    for folder in "$1/include" "$1/include/cadical"; do
        headers_into "$folder"
        for header in "$root"/include/cadical/*.h*; do
            if clear_for "$folder/${header##*/}"; then
                sed "s/^\(#define NEUROGLUE_REPLACES_CADICAL\) 0/\1 $2/" "$header" >"$folder/${header##*/}"
            fi
        done
    done
}

# Prefixes of their own, for builds that look for CaDiCaL. The first may stand beside a real one.
cadical_prefixes() {
    cadical=$lib/neuroglue/cadical
    cadical_headers "$cadical" 0
    copy "$BUILD/libcadical.a" "$cadical/lib/libcadical.a"
    binary "$BUILD/$cadical_soname" "$cadical/lib/$cadical_soname"
    link "$cadical_soname" "$cadical/lib/libcadical.so"

    copy "$BUILD/libcadical-replacement.a" "$cadical-3.0/lib/libcadical.a"
    binary "$BUILD/$replacing_soname" "$cadical-3.0/lib/$replacing_soname"
    for file in libcadical.a "$replacing_soname"; do
        link "../../cadical-3.0/lib/$file" "$cadical-2.1/lib/$file"
    done
    replacing_prefix "$cadical-2.1" 21 2.1.3
    replacing_prefix "$cadical-3.0" 30 3.0.0
}

# replacing_prefix PREFIX RELEASE VERSION. It also looks like a built checkout, as some builds want.
replacing_prefix() {
    cadical_headers "$1" "$2"
    link "$replacing_soname" "$1/lib/libcadical.so"
    link include/cadical "$1/src"
    link lib "$1/build"
    if clear_for "$1/VERSION"; then echo "$3" >"$1/VERSION"; fi
}

# To be copied into the IPASIR distribution, so it holds no link.
ipasir_folder() {
    sat=$lib/neuroglue/sat/$signature
    copy "$BUILD/libneuroglue.a" "$sat/libneuroglue.a"
    for file in makefile LIBS; do
        fill_in "sat/$file.in" "$sat/$file"
    done
}

remove_our_folders() {
    for folder in "$cadical"*/include/cadical "$cadical"*/include "$cadical"*/lib "$cadical"* "$sat" \
        "$lib/neuroglue/sat" "$lib/neuroglue" "$lib/cmake/neuroglue" "$top/share/doc/neuroglue"; do
        [ ! -d "$folder" ] || rmdir --ignore-fail-on-non-empty "$folder"
    done
}

libraries
the_command
cadical_prefixes
ipasir_folder
[ "$mode" != uninstall ] || remove_our_folders
