//! The installed man page and completions, in the programs that read them.

use std::fs;
use std::path::PathBuf;

use neuroglue::options::Spec;

use crate::install::PREFIX;
use crate::support::*;

/// What is typed after `neuroglue `, and what a shell should make of it on Tab.
const COMPLETIONS: [(&str, &str); 9] = [
    ("--lid", "--lidrup"),
    ("--no-w", "--no-witness"),
    ("--temp", "--temperature"),
    ("--preset=p", "--preset=paper"),
    ("--completions=z", "--completions=zsh"),
    ("--model=for", "--model=formula.cnf"),
    ("--binary=t", "--binary=true"),
    ("-t 5 --quiet for", "-t 5 --quiet formula.cnf"),
    ("-q formula.cnf for", "-q formula.cnf formula.cnf"),
];

/// Types each line into an interactive shell, whose `neuroglue` only records its arguments.
fn assert_completes(shell: &[&str], setup: &str) {
    let folder: PathBuf = BUILD.join(shell[0]);
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("formula.cnf"), "").unwrap();
    let mut keys = format!("{setup}\n");
    keys.extend(COMPLETIONS.map(|(typed, _)| format!("neuroglue {typed}\t\n")));
    let mut terminal = command("python3");
    terminal.args([&source("terminal.py"), &keys]).args(shell).current_dir(&folder);
    let screen = quietly(terminal.env("HOME", &folder).env("prefix", &*PREFIX));
    let calls = fs::read_to_string(folder.join("calls")).unwrap_or_default();
    let calls: Vec<_> = calls.lines().map(|call| call.trim_end_matches('=')).collect();
    assert_eq!(calls, COMPLETIONS.map(|(_, completed)| completed), "{screen}");
}

#[test]
fn the_man_page_is_clean_and_has_every_option() {
    let mut groff = command("groff");
    groff.args(["-man", "-ww", "-Tascii", "-P-cbou"]);
    let page = quietly(groff.arg(PREFIX.join("share/man/man1/neuroglue.1")));
    Spec::all().for_each(|spec| assert!(page.contains(&format!(" --{}=", spec.name)), "{page}"));
    assert!(page.contains("-t, --time <SECONDS>") && page.contains("NEUROGLUE_OPTIONS"));
}

#[test]
fn an_unknown_shell_is_refused() {
    let ran = run(command(PREFIX.join("bin/neuroglue")).arg("--completions=csh"));
    assert!(ran.code == Some(1) && ran.stderr.contains("[possible values: bash, zsh, fish]"));
}

#[test]
fn bash_completes() {
    let setup = r#"neuroglue() { echo "$*" >>calls; }; . "$prefix"/share/bash-completion/*/*"#;
    assert_completes(&["bash", "--norc"], setup);
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes() {
    let setup = r#"neuroglue() { print -r -- "$*" >>calls }
        fpath+=("$prefix/share/zsh/site-functions"); autoload compinit; compinit -u"#;
    assert_completes(&["zsh", "--no-rcs"], setup);
}

#[test]
#[ignore = "needs fish"]
fn fish_completes() {
    let setup = r#"function neuroglue; echo "$argv" >>calls; end; source $prefix/share/fish/*/*"#;
    assert_completes(&["fish", "--no-config"], setup);
}
