//! Writes the C headers to `OUT_DIR`. A test compares them with those in `include/`.

use std::path::PathBuf;

use cbindgen::{Builder, Config};

struct Header {
    name: &'static str,
    guard: &'static str,
    summary: &'static str,
    includes: &'static str,
    /// What stands before each function.
    prefix: Option<&'static str>,
    sources: &'static [&'static str],
}

const IPASIR_PREAMBLE: &str = "\
#include <stdint.h>

/* As in the standard header, a program may define this, or IPASIR_SHARED_LIB. */
#ifndef IPASIR_API
#if defined(IPASIR_SHARED_LIB) && defined(__GNUC__)
#define IPASIR_API __attribute__((visibility(\"default\")))
#else
#define IPASIR_API
#endif
#endif";

const HEADERS: [Header; 2] = [
    Header {
        name: "ipasir.h",
        // The standard header's guard, so that a program may include both.
        guard: "ipasir_h_INCLUDED",
        summary: "IPASIR, the standard interface of incremental SAT solvers, as NeuroGlue has it.",
        includes: IPASIR_PREAMBLE,
        prefix: Some("IPASIR_API"),
        sources: &["src/ffi/ipasir.rs"],
    },
    Header {
        name: "neuroglue.h",
        guard: "NEUROGLUE_H",
        summary: "What NeuroGlue offers beyond IPASIR. A `solver` is the IPASIR handle.",
        includes: "#include <stddef.h>\n#include <stdint.h>\n#include <stdio.h>\n\n#include \"ipasir.h\"\n\n\
            typedef struct NeuroglueEpisode NeuroglueEpisode;",
        prefix: None,
        sources: &[
            "src/ffi/status.rs",
            "src/ffi/extensions.rs",
            "src/ffi/incremental.rs",
            "src/ffi/inspection.rs",
            "src/ffi/propagation.rs",
            "src/ffi/distribution.rs",
            "src/ffi/aliases.rs",
            "src/ffi/episodes.rs",
            "src/ffi/dimacs.rs",
            "src/ffi/cadical.rs",
        ],
    },
];

fn main() {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=cbindgen.toml");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // tract never frees the few bytes that describe a kernel, so each reload would lose them.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
    let shared = Config::from_file("cbindgen.toml").expect("cbindgen.toml is readable");
    for header in HEADERS {
        let mut config = shared.clone();
        config.function.prefix = header.prefix.map(String::from);
        let mut builder = Builder::new()
            .with_config(config)
            .with_header(format!("/* {} */", header.summary))
            .with_include_guard(header.guard)
            .with_after_include(header.includes);
        for source in header.sources {
            println!("cargo::rerun-if-changed={source}");
            builder = builder.with_src(source);
        }
        let mut text = Vec::new();
        builder.generate().expect("the sources parse").write(&mut text);
        let text: String = String::from_utf8_lossy(&text).lines().map(in_c89).collect();
        std::fs::write(out_dir.join(header.name), text).expect("OUT_DIR is writable");
    }
}

/// cbindgen ends its `extern "C"` block with comments that C89 lacks.
fn in_c89(line: &str) -> String {
    match line.split_once("// ") {
        Some((code, comment)) if code.starts_with(['#', '}']) => format!("{code}/* {comment} */\n"),
        _ => format!("{line}\n"),
    }
}
