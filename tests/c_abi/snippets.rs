//! The snippets of the manual, run against a real install.
//!
//! In a page of recipes, an `sh` block is run, and `# prints TEXT` says what its line prints. A `text`
//! block is left out. Any other block is a file, named by the comment that it starts with.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::install::PREFIX;
use crate::linking::static_rival;
use crate::support::*;

const COMMIT_THE_SOURCES: &str = r#"
    mkdir neuroglue
    for entry in "$root"/*; do
        case ${entry##*/} in build | target | train) ;; *) cp -R "$entry" neuroglue ;; esac
    done
    git init -q -b main neuroglue
    git -C neuroglue add .
    git -C neuroglue -c user.name=test -c user.email=test@example.org commit -qm Copy
"#;

fn page(name: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{name}")).unwrap()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn script_of(page: &str) -> String {
    let checked = |line: &str| match line.split_once("  # prints ") {
        Some((command, text)) => format!("output=$({command}); test \"$output\" = '{text}'\n"),
        // `set -e` overlooks a failure before `&&`.
        None => line.replace(" && ", "; ") + "\n",
    };
    let step = |(language, text): (&str, &str)| match language {
        "sh" => text.lines().map(checked).collect(),
        "text" => String::new(),
        _ => format!("cat >{} <<'END'\n{text}END\n", text.split_whitespace().nth(1).unwrap()),
    };
    blocks(page).map(step).collect()
}

/// A shell that runs a script beside a clone of the sources and another solver.
fn beside_a_clone(folder: &Path, script: &str) -> Command {
    static_rival(folder);
    let mut sh = command("sh");
    sh.args(["-euxc", &format!("{COMMIT_THE_SOURCES}{script}")]).current_dir(folder);
    sh.env("root", ROOT).env_remove("LD_LIBRARY_PATH").env_remove("CARGO_BUILD_BUILD_DIR");
    sh
}

/// As `beside_a_clone`, with a copy of this build, so that cargo need not compile tract again.
fn succeed_with_cargo(script: &str) {
    let folder = TempDir::new().unwrap();
    let target = folder.path().join("target");
    fs::create_dir(&target).unwrap();
    quietly(command("cp").arg("-a").arg(LIBRARIES.parent().unwrap()).arg(&target));
    succeed(beside_a_clone(folder.path(), script).env("CARGO_TARGET_DIR", target));
}

#[test]
fn the_linking_page_works_with_cargos_output_at_hand() {
    let folder = TempDir::new().unwrap();
    let (cargo, calls) = (folder.path().join("cargo"), folder.path().join("calls"));
    let built = format!(r#"{{"executable":{:?}}}"#, CARGO_OUTPUT.join("neuroglue"));
    fs::write(&cargo, format!("#!/bin/sh\necho $1 >>{calls:?}\necho '{built}'\n")).unwrap();
    fs::set_permissions(cargo, Permissions::from_mode(0o755)).unwrap();

    let page = page("docs/linking.md");
    let recipes = script_of(page.split_once("## Rust").unwrap().0);
    assert!(recipes.matches("output=").count() >= 6, "{recipes}");
    let after_an_edit = "touch neuroglue/src/lib.rs; make -C neuroglue install PREFIX=\"$prefix\"";
    succeed(&mut beside_a_clone(
        folder.path(),
        &format!("PATH=$PWD:$PATH\n{recipes}{after_an_edit}"),
    ));
    // For `make`, FetchContent and the edit, but not for the first `make install`.
    assert_eq!(fs::read_to_string(calls).unwrap(), "build\n".repeat(3));
}

#[test]
fn the_pages_for_newcomers_work() {
    for name in ["docs/for-model-checkers.md", "docs/for-smt-solvers.md"] {
        let (folder, recipes) = (TempDir::new().unwrap(), script_of(&page(name)));
        assert!(recipes.matches("output=").count() >= 2, "{recipes}");
        succeed(beside_a_clone(folder.path(), &recipes).env("FROM", &*CARGO_OUTPUT));
    }
}

#[test]
#[ignore = "compiles the crate four times"]
fn the_linking_page_works_from_source() {
    succeed_with_cargo(&script_of(&page("docs/linking.md")));
}

#[test]
#[ignore = "compiles the crate twice"]
fn the_packaged_crate_builds_and_installs() {
    succeed_with_cargo(
        r#"(cd neuroglue; cargo package --locked --no-default-features)
        tar xf target/package/neuroglue-*.crate
        make -C neuroglue-*/ install PREFIX="$PWD/prefix"
        echo '1 2 0' | prefix/bin/neuroglue --predict | grep '^2 '"#,
    );
}

/// Each is a program or the body of `main`, and a comment after a `printf` says what that prints.
#[test]
fn the_c_snippets_print_what_they_say() {
    let (source, program) = (BUILD.join("snippet.c"), BUILD.join("snippet"));
    let libraries = PREFIX.join("lib/deep");
    for name in ["README.md", "docs/c-api.md", "docs/propagators.md"] {
        let page = page(name);
        let snippets: Vec<_> = blocks(&page).filter(|(language, _)| *language == "c").collect();
        assert!(!snippets.is_empty(), "{name}");
        for (_, snippet) in snippets {
            let includes = "#include <neuroglue.h>\n#include <stdio.h>";
            let wrapped = format!("{includes}\nint main(void) {{\n{snippet}}}\n");
            fs::write(&source, if snippet.contains("main(") { snippet } else { &wrapped }).unwrap();
            let mut cc = command("cc");
            cc.args(["-Wall", "-I"]).arg(PREFIX.join("include")).arg("-L").arg(&libraries);
            quietly(cc.arg(&source).args(["-lneuroglue", "-o"]).arg(&program));

            let printing = snippet.lines().filter(|line| line.contains("printf"));
            let said = printing.map(|line| line.split_once("/* ").unwrap().1.replace(" */", "\n"));
            let printed = quietly(command(&program).env("LD_LIBRARY_PATH", &libraries));
            assert_eq!(printed, said.collect::<String>(), "{name}");
        }
    }
}
