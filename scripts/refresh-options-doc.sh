#!/bin/sh
# Rewrites docs/options.md from the table in src/options. Arguments go to cargo.
set -eu
cd "$(dirname "$0")/.."
NEUROGLUE_REFRESH_OPTIONS_DOC=1 cargo test --no-default-features --test command "$@" options_doc::
