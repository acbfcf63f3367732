//! `docs/options.md`, written from the table of options.

use neuroglue::options::{Domain, Preset, Spec};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/options.md");

const INTRODUCTION: &str = "\
# Options

<!-- Written from the table of options by scripts/refresh-options-doc.sh. -->

| Where | How |
|---|---|
| Command | `--name=value`. A flag also takes `--name` and `--no-name`. |
| C | `neuroglue_set_option(solver, \"name\", \"value\")` |
| Rust | `solver.set_option(\"name\", \"value\")` |
| Environment | `NEUROGLUE_OPTIONS=\"name=value,name=value\"` and `NEUROGLUE_MODEL=path`, read by `ipasir_init` and the command |

A hyphen may stand for an underscore, a flag also takes `true`, `false`, `on`, `off`, `yes` and `no`,
and `1e6` is a whole number. An unknown name or a value out of range is an error, and changes nothing.
The column `paper` shows where `preset=paper` has another default. A tick is the solver's unit of
work, roughly one cache line touched.

| Name | Default | `paper` | Values | Meaning |
|---|---|---|---|---|
";

/// Large bounds are powers of two, and easier to read so.
fn bound(number: i128) -> String {
    match number {
        ..65_536 => number.to_string(),
        _ if number.count_ones() == 1 => format!("2^{}", number.ilog2()),
        _ if (number + 1).count_ones() == 1 => format!("2^{}-1", number.ilog2() + 1),
        _ => number.to_string(),
    }
}

fn row(spec: &Spec) -> String {
    let [default, paper] = [Preset::Default, Preset::Paper].map(|preset| match spec.name {
        // The page is about the usual build, which has the net.
        "refocus" if !cfg!(feature = "net") => "`neural`".into(),
        _ => format!("`{}`", spec.default_under(preset)),
    });
    let paper = if paper == default { "" } else { &paper };
    let values = match spec.domain {
        Domain::Whole { min, max } => format!("whole, {} to {}", bound(min), bound(max)),
        Domain::Choice(words) => format!("`{}`", words.join("`, `")),
        domain => domain.to_string(),
    };
    format!("| `{}` | {default} | {paper} | {values} | {} |\n", spec.name, spec.help)
}

#[test]
fn the_committed_page_is_current() {
    let page = Spec::all().fold(INTRODUCTION.to_string(), |page, spec| page + &row(spec));
    if std::env::var_os("NEUROGLUE_REFRESH_OPTIONS_DOC").is_some() {
        std::fs::write(PATH, &page).unwrap();
    }
    let committed = std::fs::read_to_string(PATH).unwrap();
    assert!(committed == page, "docs/options.md is stale: run scripts/refresh-options-doc.sh");
}
