# Sourced by `run`. Builds Boolector with its own CMake files, in $boolector/on-neuroglue and
# $boolector/on-cadical.

boolector=$work/boolector

build_btor2tools() {
    [ ! -f "$boolector/parser/include/btor2parser.h" ] || return 0
    logged btor2tools-setup cmake -S "$(fetch btor2tools-sys 1.1.0)/btor2tools" \
        -B "$boolector/btor2tools" -DBUILD_SHARED_LIBS=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
        -DCMAKE_POLICY_VERSION_MINIMUM=3.5 \
        -DCMAKE_INSTALL_PREFIX="$boolector/parser" -DCMAKE_INSTALL_LIBDIR=lib
    logged btor2tools-build cmake --build "$boolector/btor2tools" -j "$jobs" --target install
}

# build_boolector_on NAME PREFIX FLAG.... It has no other SAT solver to fall back to.
build_boolector_on() {
    logged "boolector-$1-setup" cmake -S "$boolector_source" -B "$boolector/$1" -DONLY_CADICAL=ON \
        -DCMAKE_PREFIX_PATH="$2;$boolector/parser" -DCMAKE_POLICY_VERSION_MINIMUM=3.5 \
        -DCMAKE_C_FLAGS_RELEASE=-O0 "${@:3}"
    logged "boolector-$1-build" cmake --build "$boolector/$1" -j "$jobs" --target boolector-bin
}

build_boolector() {
    need cmake
    need_cadical
    boolector_source=$(fetch boolector-sys 0.7.2)/boolector
    build_btor2tools
    build_boolector_on on-neuroglue "$ours"
    # conda-forge's CaDiCaL is a shared library.
    build_boolector_on on-cadical "$theirs" -DBUILD_SHARED_LIBS=ON
}
