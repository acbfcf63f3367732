# Sourced by what builds for other machines: conda-forge's Rust, and its compilers for an old glibc.

# The newest for which conda-forge has the standard library of every target that we check.
cross_rust=1.94.0
oldest_glibc=2.17

# install_toolchain DIR PACKAGE... It puts the folder's programs first on the PATH.
install_toolchain() {
    toolchain=$(realpath --canonicalize-missing "$1")
    shift
    if [ "$(cat "$toolchain/installed" 2>/dev/null)" != "$cross_rust $*" ]; then
        rm -rf "$toolchain"
        micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge \
            "rust=$cross_rust" "$@" >&2
        echo "$cross_rust $*" >"$toolchain/installed"
    fi
    PATH=$toolchain/bin:$PATH
}

# build_for ARCH DIR. Sets `target`, and the variables by which cargo and our scripts build for it.
build_for() {
    case $1 in
    x86_64) platform=linux-64 ;;
    aarch64) platform=linux-aarch64 ;;
    *) echo "no toolchain for '$1': choose x86_64 or aarch64" >&2 && exit 2 ;;
    esac
    target=$1-unknown-linux-gnu
    install_toolchain "$2/$1" "rust-std-$target" "gcc_impl_$platform=15" \
        "sysroot_$platform=$oldest_glibc" maturin
    # This compiler would write its own folder into all that it links.
    sed -i 's|%{!static:-rpath [^}]*}||' "$toolchain"/lib/gcc/*/*/specs
    prefixed=$toolchain/bin/$1-conda-linux-gnu
    export CC="$prefixed-gcc" AR="$prefixed-ar" LD="$prefixed-ld" NM="$prefixed-nm" \
        OBJCOPY="$prefixed-objcopy" STRIP="$prefixed-strip"
    # Cargo's build scripts run here, so they are not for `CC`.
    export HOST_CC=cc HOST_AR=ar
    in_capitals=$(echo "$target" | tr a-z- A-Z_)
    export "CARGO_TARGET_${in_capitals}_LINKER=$CC"
    if [ "$1" != "$(uname -m)" ]; then
        export RUNNER="qemu-$1" "CARGO_TARGET_${in_capitals}_RUNNER=qemu-$1"
        export QEMU_LD_PREFIX="$prefixed/../../$1-conda-linux-gnu/sysroot"
        QEMU_LD_PREFIX=$(realpath --canonicalize-missing --no-symlinks "$QEMU_LD_PREFIX")
        # The sysroot lacks this library, which every real system has.
        ln -sf "$("$CC" -print-file-name=libgcc_s.so.1)" "$QEMU_LD_PREFIX/lib64"
    fi
}
