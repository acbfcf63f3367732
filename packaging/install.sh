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
    sed -e "s|@VERSION@|$version|; s|@MAJOR@|$major|; s|@SIGNATURE@|$signature|" \
        -e "s|@SYSTEM_LIBRARIES@|$system_libraries|" \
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

# A prefix of its own, for builds that look for CaDiCaL.
cadical_prefix() {
    cadical=$lib/neuroglue/cadical
    for folder in "$cadical/include" "$cadical/include/cadical"; do
        headers_into "$folder"
        for header in "$root"/include/cadical/*.h*; do
            [ ! -f "$header" ] || copy "$header" "$folder/${header##*/}"
        done
    done
    copy "$BUILD/libcadical.a" "$cadical/lib/libcadical.a"
    binary "$BUILD/$cadical_soname" "$cadical/lib/$cadical_soname"
    link "$cadical_soname" "$cadical/lib/libcadical.so"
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
    for folder in "$cadical/include/cadical" "$cadical/include" "$cadical/lib" "$cadical" "$sat" \
        "$lib/neuroglue/sat" "$lib/neuroglue" "$lib/cmake/neuroglue" "$top/share/doc/neuroglue"; do
        [ ! -d "$folder" ] || rmdir --ignore-fail-on-non-empty "$folder"
    done
}

libraries
the_command
cadical_prefix
ipasir_folder
[ "$mode" != uninstall ] || remove_our_folders
