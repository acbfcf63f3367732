# Sourced by the scripts of this folder: the source tree, and the names that follow the version.

root=$(CDPATH='' cd -- "$(dirname "$0")/.." && pwd)
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' "$root/Cargo.toml" | head -n 1)
major=${version%%.*}
signature=neuroglue_$(echo "$version" | cut -d- -f1 | tr . _)

soname=libneuroglue.so.$major
shared=libneuroglue.so.$version
# Not `libcadical.so`, or the loader could take a real CaDiCaL for it.
cadical_soname=libcadical-neuroglue.so.$major
# The one that also exports CaDiCaL's and IPASIR's names.
replacing_soname=libcadical-replacement.so.$major
# A static link needs these on glibc before 2.34, and from C it needs the last on any.
system_libraries='-lpthread -ldl -lm'

die() {
    printf 'neuroglue: %s\n' "$*" >&2
    exit 1
}
