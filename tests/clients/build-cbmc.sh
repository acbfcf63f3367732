# Sourced by `run`. Builds CBMC with its own makefiles, with both its CaDiCaL and its IPASIR back
# end, and leaves in $cbmc:
#   source/src/cbmc/cbmc      as make builds it, on NeuroGlue's static library
#   on-neuroglue, on-cadical  the same objects, linked alike to either solver, for comparing

cbmc=$work/cbmc

make_cbmc() {
    logged cbmc-build make -j "$jobs" CXXFLAGS="-O$optimization" CADICAL="$ours-2.1" \
        IPASIR="$ours-2.1/include" "$@"
}

# link_cbmc NAME PREFIX FLAG.... Only one file sees cadical.hpp, so only that is compiled again.
link_cbmc() (
    cd "$cbmc/source/src/cbmc"
    c++ -std=c++17 -O$optimization -DHAVE_CADICAL -I.. -I"$2/include" "${@:3}" \
        -c ../solvers/sat/satcheck_cadical.cpp -o "$cbmc/$1.o"
    rm -f cbmc
    make_cbmc LINKFLAGS="$cbmc/$1.o -Wl,--no-as-needed $2/lib/libcadical.so -Wl,-rpath,$2/lib"
    mv cbmc "$cbmc/$1"
)

build_cbmc() {
    need flex bison
    need_cadical
    from_debian main/c/cbmc/cbmc_6.6.0.orig.tar.gz \
        86eb29e9cb1dd74fb82eec9ab32442a35449fd6db84a4824bfd834161e8d3a48 "$cbmc/source"
    # A thin archive cannot be updated once our library, which it names, has been installed again.
    rm -f "$cbmc/source/src/solvers/solvers.a"
    # All that the program cbmc is made of.
    make_cbmc -C "$cbmc/source/src" languages goto-checker.dir pointer-analysis.dir
    link_cbmc on-neuroglue "$ours-2.1"
    link_cbmc on-cadical "$theirs" -include "$here/val-of-2.0.hpp"
    make_cbmc -C "$cbmc/source/src/cbmc"
}
