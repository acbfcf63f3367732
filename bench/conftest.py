"""`cargo test` leaves the library, whose reader checks models, apart from the command."""

import os

if build := os.environ.get("CARGO_BUILD_BUILD_DIR"):
    os.environ.setdefault("NEUROGLUE_LIBRARY", f"{build}/release/deps/libneuroglue.so")
