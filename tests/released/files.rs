//! The release's traces and models, read by the library and the command.

use neuroglue::formats::output::Output;
use neuroglue::formats::trace::{Reader, Writer};

use crate::Folder;

/// Between them, the first two have every kind of line. The third is from the benchmarks' recorder.
const TRACES: [(&str, &str); 3] = [
    ("ipasir.trace", "s SATISFIABLE\ns UNSATISFIABLE\ns UNKNOWN\n"),
    ("extensions.trace", "s UNSATISFIABLE\ns UNKNOWN\ns UNSATISFIABLE\n"),
    ("suite/bmc/shift/traces/1.trace", "s UNSATISFIABLE\ns UNSATISFIABLE\ns SATISFIABLE\n"),
];

#[test]
fn each_call_of_a_trace_is_read() {
    let folder = Folder::new();
    for (name, _) in &TRACES[..2] {
        let stored = folder.read(name);
        let mut reader = Reader::new(&stored[..], name).unwrap();
        let mut writer = Writer::new(Output::create(folder.path().join("copy")).unwrap());
        while let Some(call) = reader.next_call().unwrap() {
            writer.record(call).unwrap();
        }
        writer.flush().unwrap();
        let (copy, original) = (folder.text("copy"), folder.text(name));
        assert!(copy.lines().skip(1).eq(original.lines().skip(1)), "{name} became {copy}");
    }
}

#[test]
fn a_trace_replays_to_its_answers() {
    let folder = Folder::new();
    for (name, answers) in TRACES {
        assert_eq!(folder.output(&format!("neuroglue -q --replay {name}"), 0), answers, "{name}");
    }
}

#[test]
#[cfg(feature = "net")]
fn a_model_gives_the_logits_that_it_gave() {
    let folder = Folder::new();
    let numbers = |text: &str| -> Vec<f32> {
        text.split_whitespace().map(|word| word.parse().unwrap()).collect()
    };
    for model in ["state", "paper"] {
        let then = numbers(&folder.text(&format!("{model}.logits")));
        for line in [
            format!("neuroglue --predict --model={model}.onnx probe.cnf"),
            format!("NEUROGLUE_MODEL={model}.onnx neuroglue --predict probe.cnf"),
        ] {
            let now = numbers(&folder.output(&line, 0));
            let is_close = now.iter().zip(&then).all(|(now, then)| (now - then).abs() < 1e-4);
            assert!(now.len() == 12 && is_close, "{line} gives {now:?}, and gave {then:?}");
        }
    }
}
