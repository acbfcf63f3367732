//! The man page, in roff, from the tables of `--help`.

use crate::help::{DESCRIPTION, SYNOPSIS, VERSION, sections};

pub fn page() -> String {
    let mut page = format!(".TH NEUROGLUE 1 \"\" \"{VERSION}\"\n.nh\n.ad l\n");
    page += ".SH NAME\nneuroglue \\- solve a propositional formula\n.SH SYNOPSIS\n";
    page += &SYNOPSIS.map(|call| format!(".B neuroglue\n{}", literal(call))).join(".br\n");
    page += &format!(".SH DESCRIPTION\n{}", literal(DESCRIPTION));
    for (title, entries) in sections() {
        page += &format!(".SH {}\n", title.to_uppercase());
        for (term, help) in entries {
            page += &format!(".TP\n.B {}{}", literal(&term), literal(&help.replace('`', "'")));
        }
    }
    page
}

/// Lines that roff prints as they are, with none taken for a request.
fn literal(text: &str) -> String {
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    escaped.lines().map(|line| format!("\\&{line}\n")).collect()
}
