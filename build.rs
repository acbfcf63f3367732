//! Writes the C headers to `OUT_DIR`. A test compares them with those in `include/`.

use std::path::PathBuf;

use cbindgen::{Builder, Config};

struct Header {
    name: &'static str,
    guard: &'static str,
    summary: &'static str,
    includes: &'static str,
    sources: &'static [&'static str],
}

const HEADERS: [Header; 2] = [
    Header {
        name: "ipasir.h",
        // The standard header's guard, so that a program may include both.
        guard: "ipasir_h_INCLUDED",
        summary: "IPASIR, the standard interface of incremental SAT solvers, as NeuroGlue has it.",
        includes: "#include <stdint.h>",
        sources: &["src/ffi/ipasir.rs"],
    },
    Header {
        name: "neuroglue.h",
        guard: "NEUROGLUE_H",
        summary: "What NeuroGlue offers beyond IPASIR. A `solver` is the IPASIR handle.",
        includes: "#include <stddef.h>\n#include <stdint.h>\n#include <stdio.h>\n\n#include \"ipasir.h\"\n\n\
            typedef struct NeuroglueEpisode NeuroglueEpisode;",
        sources: &[
            "src/ffi/status.rs",
            "src/ffi/extensions.rs",
            "src/ffi/incremental.rs",
            "src/ffi/inspection.rs",
            "src/ffi/propagation.rs",
            "src/ffi/aliases.rs",
            "src/ffi/episodes.rs",
            "src/ffi/dimacs.rs",
            "src/ffi/cadical/mod.rs",
        ],
    },
];

fn main() {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let shared = Config::from_file("cbindgen.toml").expect("cbindgen.toml is readable");
    for header in HEADERS {
        let mut builder = Builder::new()
            .with_config(shared.clone())
            .with_header(format!("/* {} */", header.summary))
            .with_include_guard(header.guard)
            .with_after_include(header.includes);
        for source in header.sources {
            println!("cargo::rerun-if-changed={source}");
            builder = builder.with_src(source);
        }
        builder.generate().expect("the sources parse").write_to_file(out_dir.join(header.name));
    }
}
