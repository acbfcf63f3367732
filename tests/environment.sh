# Sourced by the test scripts: where the tools are, and how the crate is built for tests.

# Test tools are installed here once.
tools=${TEST_TOOLS:-$PWD/build/tools}

# The checked build shares its compiled dependencies with `cargo test --release`, but its command
# lands apart, so that nobody times it by mistake.
export CARGO_BUILD_BUILD_DIR=${CARGO_BUILD_BUILD_DIR:-${CARGO_TARGET_DIR:-$PWD/target}}
export CARGO_TARGET_DIR=$CARGO_BUILD_BUILD_DIR/checked
checked=(--locked --release --config tests/checked.toml)

export PATH=$CARGO_TARGET_DIR/release:$tools/python/bin:$tools/bin:$PATH

step() {
    printf '\n== %d:%02d %s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$1"
}
