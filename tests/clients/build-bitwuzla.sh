# Sourced by `run`. Builds Bitwuzla with its own meson files, and leaves in $bitwuzla:
#   build/src/main/bitwuzla   as meson builds it, on NeuroGlue
#   on-neuroglue, on-cadical  the same objects, linked alike to either solver, for comparing

bitwuzla=$work/bitwuzla
# Cheaper to compile than Bitwuzla's own 3, and the same for both solvers.
optimization=1

configure_bitwuzla() {
    need meson ninja-build pkg-config libsymfpu-dev
    # Debian 12's GMP is too old, and its SymFPU has no file for pkg-config.
    [ -d "$work/gmp" ] || logged gmp micromamba create -y -p "$work/gmp" -c conda-forge gmp=6.3
    mkdir -p "$bitwuzla"
    printf 'Name: symfpu\nDescription: SymFPU\nVersion: 0\n' >"$bitwuzla/symfpu.pc"
    # Without nofallback, meson would fetch a CaDiCaL if it missed ours.
    logged bitwuzla-setup meson setup "$bitwuzla/build" "$bitwuzla_source" --wrap-mode=nofallback \
        -Doptimization=$optimization -Db_ndebug=true -Dtesting=disabled -Ddefault_library=shared \
        -Dpkg_config_path="$bitwuzla:$work/gmp/lib/pkgconfig" \
        -Dcpp_args="-I$ours/include" -Dcpp_link_args="-Wl,-rpath,$ours/lib:$work/gmp/lib"
}

# link_bitwuzla NAME PREFIX. Only three files see cadical.hpp, so the others are not compiled again.
link_bitwuzla() (
    cd "$bitwuzla/build"
    local objects=() own=()
    for file in $(cd "$bitwuzla_source/src" && grep -rl --include='*.cpp' '"sat/cadical.h"' *); do
        objects+=("$bitwuzla/$1-${file##*/}.o")
        own+=(! -name "${file//\//_}.o")
        c++ -std=c++17 -O$optimization -DNDEBUG -fPIC -I"$2/include" -I"$work/gmp/include" -Isrc \
            -I"$bitwuzla_source"/{src,src/lib,include} -c "$bitwuzla_source/src/$file" -o "${objects[-1]}"
    done
    c++ -o "$bitwuzla/$1" $(find src -name '*.o' "${own[@]}") "${objects[@]}" -pthread \
        "$2/lib/libcadical.so" "$work/gmp/lib/libgmp.so" -Wl,-rpath,"$2/lib:$work/gmp/lib"
)

build_bitwuzla() {
    need_cadical
    bitwuzla_source=$(fetch bitwuzla-sys 0.8.0)/bitwuzla
    export LIBRARY_PATH=$ours/lib
    [ -f "$bitwuzla/build/build.ninja" ] || configure_bitwuzla
    logged bitwuzla-build ninja -C "$bitwuzla/build" -j "$jobs"
    unset LIBRARY_PATH
    link_bitwuzla on-neuroglue "$ours"
    link_bitwuzla on-cadical "$theirs"
}
