# Sourced by `run`. Builds Yices with its own makefiles, and leaves it in $yices as on-neuroglue and
# on-cadical. It knows only ccadical.h, so the two differ just in their library.

yices=$work/yices

# link_yices NAME PREFIX
link_yices() {
    rm -f "$yices"/source/build/*/bin/yices_smt2
    logged yices-build make -C "$yices/source" -j "$jobs" MODE=debug bin \
        LDFLAGS="-L$2/lib -Wl,-rpath,$2/lib"
    cp "$yices"/source/build/*/bin/yices_smt2 "$yices/$1"
}

build_yices() {
    need gperf libgmp-dev
    need_cadical
    if [ ! -d "$yices/source" ]; then
        mkdir -p "$yices/source"
        logged fetch tar --extract --directory="$yices/source" --strip-components=1 --exclude='._*' \
            --exclude='*/build' --file="$(fetch yices2-sys 2.6.4)/third-party/yices-2.6.4-src.tar.gz"
        (cd "$yices/source" && logged yices-setup ./configure LIBS=-lcadical \
            CPPFLAGS="-DHAVE_CADICAL -I$ours-3.0/include" \
            LDFLAGS="-L$ours-3.0/lib -Wl,-rpath,$ours-3.0/lib")
    fi
    link_yices on-neuroglue "$ours-3.0"
    link_yices on-cadical "$theirs"
}
