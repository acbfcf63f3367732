#!/bin/sh
# Fills the folder $BUILD with the libraries and the command as they are installed. They come from
# cargo's output in the folder $FROM, or else from a run of $CARGO with $CARGO_FLAGS.
# $RUNNER is an emulator, if the command is for another processor.
#
# With --if-stale it runs no cargo if $BUILD is newer than the sources, so that it works under sudo.
set -eu
. "$(dirname "$0")/common.sh"
[ "$(uname -s)" = Linux ] || die "installing works on Linux only; elsewhere use 'cargo build'"

is_fresh() {
    [ -z "${FROM:-}${CARGO_FLAGS:-}" ] && [ -f "$BUILD/inputs" ] || return 1
    set --
    for source in Cargo.toml Cargo.lock build.rs src models include packaging scripts/seal-archive.sh; do
        set -- "$@" "$root/$source"
    done
    [ -z "$(find "$@" -type f -newer "$BUILD/inputs")" ]
}

# Cargo says where its output is, since flags and configuration can move it.
run_cargo() {
    cargo=${CARGO:-cargo}
    command -v "$cargo" >/dev/null ||
        die "'$cargo' was not found. Install Rust, or run 'make' before 'sudo make install'."
    messages=$(cd "$root" && "$cargo" build --release --locked ${CARGO_FLAGS:-} \
        --message-format=json-render-diagnostics)
    FROM=$(printf '%s\n' "$messages" | sed -n 's|.*"executable":"\([^"]*\)/neuroglue".*|\1|p')
    [ -n "$FROM" ] || die "cargo did not build the command: check CARGO_FLAGS"
}

# Changes whenever the output would.
describe_inputs() {
    stat --dereference --format='%d %i %s %y' "$FROM/libneuroglue.a" "$FROM/neuroglue"
    cat "$root/Cargo.toml" "$root/scripts/seal-archive.sh" "$root"/packaging/*.* \
        "$root"/include/cadical/*.h | cksum
    echo "$(command -v "${CC:-cc}" || echo "$CC") ${LDFLAGS:-}"
}

# link_shared ARCHIVE SONAME FILE. It stays loaded after dlclose, for the reason that build.rs gives.
link_shared() {
    ${CC:-cc} -shared -o "$BUILD/$3" -Wl,-soname,"$2" \
        -Wl,--gc-sections,--as-needed,-Bsymbolic-functions,-z,defs,-z,relro,-z,now,-z,nodelete \
        ${LDFLAGS:-} \
        -Wl,--whole-archive "$BUILD/$1" -Wl,--no-whole-archive $system_libraries
}

make_libraries() {
    "$root/scripts/seal-archive.sh" "$FROM/libneuroglue.a" "$BUILD/libneuroglue.a"
    link_shared libneuroglue.a "$soname" "$shared"
    ln -sf "$shared" "$BUILD/$soname"
    ln -sf "$soname" "$BUILD/libneuroglue.so"

    # Without the IPASIR names, which a real CaDiCaL has too.
    cp "$BUILD/libneuroglue.a" "$BUILD/libcadical.a"
    "${AR:-ar}" dsD "$BUILD/libcadical.a" ipasir.o
    link_shared libcadical.a "$cadical_soname" "$cadical_soname"

    ${CC:-cc} -O2 -fPIC -I"$root/include" -I"$root/include/cadical" \
        -c "$root/packaging/ccadical.c" -o "$BUILD/ccadical.o"
    cp "$BUILD/libneuroglue.a" "$BUILD/libcadical-replacement.a"
    "${AR:-ar}" rsD "$BUILD/libcadical-replacement.a" "$BUILD/ccadical.o"
    link_shared libcadical-replacement.a "$replacing_soname" "$replacing_soname"
}

make_command() {
    install -m 755 "$FROM/neuroglue" "$BUILD/neuroglue"
    ${RUNNER:-} "$BUILD/neuroglue" --manual >"$BUILD/neuroglue.1"
    for shell in bash zsh fish; do
        ${RUNNER:-} "$BUILD/neuroglue" --completions=$shell >"$BUILD/neuroglue.$shell"
    done
}

if [ "${1:-}" = --if-stale ] && is_fresh; then exit 0; fi
[ -n "${FROM:-}" ] || run_cargo
for file in libneuroglue.a neuroglue; do
    [ -f "$FROM/$file" ] || die "'$FROM' has no $file: FROM names a folder like target/release"
done
mkdir -p "$BUILD"
[ ! "$BUILD" -ef "$FROM" ] || die "BUILD must not be cargo's own folder '$FROM'"

inputs=$(describe_inputs)
if [ "$inputs" != "$(cat "$BUILD/inputs" 2>/dev/null)" ]; then
    rm -f "$BUILD/inputs"
    make_libraries
    make_command
fi
printf '%s\n' "$inputs" >"$BUILD/inputs"
