#!/bin/sh
# Rewrites include/ from the declarations in src/ffi. Arguments go to cargo.
set -eu
cd "$(dirname "$0")/.."
NEUROGLUE_REFRESH_HEADERS=1 cargo test --test c_abi "$@" headers::the_committed_headers_are_current
