# Sourced by `run`. Builds Bitwuzla with its own meson files, and leaves in $bitwuzla:
#   build/src/main/bitwuzla   as meson builds it, on NeuroGlue
#   on-neuroglue, on-cadical  the same objects, linked alike to either solver, for comparing

bitwuzla=$work/bitwuzla
bitwuzla_source=$bitwuzla/source

# No registry has SymFPU 1.2. Bitwuzla tells it by a function that it never calls, so Debian's older
# one gets a declaration of that. It errs in a few conversions, on either SAT solver alike.
prepare_symfpu() {
    need libsymfpu-dev
    mkdir -p "$bitwuzla/include"
    cp -R /usr/include/symfpu "$bitwuzla/include"
    sed -i -e '1i #include <cstddef>' \
        -e '/static unpackedFloat<t> makeInf/i static unpackedFloat<t> makeOne();' \
        "$bitwuzla/include/symfpu/core/unpackedFloat.h"
    printf 'Name: symfpu\nDescription: SymFPU\nVersion: 0\nCflags: -I%s\n' "$bitwuzla/include" \
        >"$bitwuzla/symfpu.pc"
}

configure_bitwuzla() {
    need meson ninja-build pkg-config
    need_gmp
    prepare_symfpu
    # Without nodownload, meson would fetch a CaDiCaL if it missed ours.
    logged bitwuzla-setup meson setup "$bitwuzla/build" "$bitwuzla_source" --wrap-mode=nodownload \
        -Doptimization=$optimization -Db_ndebug=true -Dtesting=disabled -Ddefault_library=shared \
        -Dmimalloc=disabled -Dpkg_config_path="$bitwuzla:$work/gmp/lib/pkgconfig" \
        -Dextra_libdirs="$ours-3.0/lib" -Dcpp_args="-I$ours-3.0/include" \
        -Dcpp_link_args="-Wl,-rpath,$ours-3.0/lib:$work/gmp/lib"
}

# link_bitwuzla NAME FOLDER_OF_HEADERS FOLDER_OF_LIBRARY. Only the files that see CaDiCaL's headers
# are compiled again.
link_bitwuzla() (
    cd "$bitwuzla/build"
    local objects=() object
    for object in $(find src -name '*.o'); do
        if [[ $(ninja -t deps "$object") == *cadical/tracer.hpp* ]]; then
            objects+=("$bitwuzla/$1-${object##*/}")
            local command
            command=$(ninja -t commands "$object" | tail -n 1)
            command=${command//"-I$ours-3.0/include"/"-I$2"}
            [ "${objects[-1]}" -nt "$object" ] || logged "bitwuzla-$1" sh -c "${command//"$object"/"${objects[-1]}"}"
        else
            objects+=("$object")
        fi
    done
    c++ -o "$bitwuzla/$1" "${objects[@]}" -pthread "$3/libcadical.so" \
        "$work"/gmp/lib/lib{gmp,mpfr}.so -Wl,-rpath,"$3:$work/gmp/lib"
)

fetch_bitwuzla() {
    from_pypi bitwuzla==0.10.0 \
        97f32549625a139d5833c583fa60f3b80677d2f1555659e1183d59ab660d7400 "$bitwuzla_source"
}

build_bitwuzla() {
    need_their_headers
    fetch_bitwuzla
    [ -f "$bitwuzla/build/build.ninja" ] || configure_bitwuzla
    logged bitwuzla-build ninja -C "$bitwuzla/build" -j "$jobs"
    link_bitwuzla on-neuroglue "$ours-3.0/include" "$ours-3.0/lib"
    link_bitwuzla on-cadical "$their_headers" "$theirs/lib"
}
