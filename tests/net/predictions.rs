//! Predictions under stops, small stacks, threads and broken weights.

use neuroglue::net::{ClauseGraph, Model, PredictError};
use neuroglue::{Answer, Solver};

use crate::{PAPER, STATE, circuit, file_with, load, models, with_features, with_weight};

fn polls(model: &Model, graph: &ClauseGraph) -> usize {
    let mut polls = 0;
    let mut count = || {
        polls += 1;
        false
    };
    model.predict(graph, &mut count).unwrap();
    polls
}

#[test]
fn a_stop_at_any_poll_ends_the_prediction_and_spoils_no_later_one() {
    let graph = circuit(700);
    for model in models() {
        let expected = model.predict(&graph, &mut || false).unwrap();
        for last in 1..=polls(model, &graph) {
            let mut asked = 0;
            let mut stop = || {
                asked += 1;
                asked == last
            };
            assert_eq!(model.predict(&graph, &mut stop), Err(PredictError::Stopped));
            assert_eq!(asked, last);
        }
        assert_eq!(model.predict(&graph, &mut || false).unwrap(), expected);
    }
}

#[test]
fn the_stop_is_polled_inside_one_long_clause() {
    let mut graph = ClauseGraph::new(4);
    graph.add_clause(&[0, 2]);
    graph.add_clause(&(0..1_000_000).map(|index| index % 8).collect::<Vec<_>>());
    let graph = with_features(graph, || 0.5);
    assert!(models().iter().all(|model| polls(model, &graph) > 500));
}

#[test]
fn loading_and_a_chain_a_million_deep_fit_a_small_stack() {
    const DEPTH: u32 = 1_000_000;
    for file in [STATE, PAPER] {
        let work = move || {
            let mut graph = ClauseGraph::new(DEPTH as usize + 1);
            (0..DEPTH).for_each(|variable| graph.add_clause(&[2 * variable + 1, 2 * variable + 2]));
            graph.add_clause(&[0]);
            load(file)
                .unwrap()
                .predict(&with_features(graph, || 0.5), &mut || false)
                .unwrap()
                .logits
        };
        let logits =
            std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
        // Away from its ends, the chain looks the same everywhere.
        assert!(logits[100..DEPTH as usize - 100].iter().all(|&logit| logit == logits[100]));
        assert_ne!(logits[0], logits[100]);
    }
}

#[test]
fn threads_that_share_a_model_get_the_same_logits() {
    let graph = circuit(2000);
    let predict = || models().map(|model| model.predict(&graph, &mut || false).unwrap());
    std::thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(predict));
        threads.into_iter().for_each(|thread| assert_eq!(thread.join().unwrap(), predict()));
    });
}

#[test]
fn ticks_grow_with_each_size_and_do_not_overflow() {
    for model in models() {
        let base = model.ticks(1000, 3000, 7000);
        for (variables, clauses, edges) in
            [(2000, 3000, 7000), (1000, 6000, 7000), (1000, 3000, 14000)]
        {
            assert!(model.ticks(variables, clauses, edges) > base);
        }
        assert_eq!(model.ticks(usize::MAX, usize::MAX, usize::MAX), u64::MAX);
    }
}

/// Whether that many pigeons fit seven holes, with the model refocusing all the time.
fn solve_pigeons(model: &[u8], pigeons: i32) -> (Answer, u64, u64) {
    const HOLES: i32 = 7;
    let mut solver = Solver::new();
    solver.set_model_path(Some(file_with(model).path())).unwrap();
    for (name, value) in [("refocus", "neural"), ("refocus_interval", "5"), ("inprocess", "0")] {
        solver.set_option(name, value).unwrap();
    }
    for pigeon in 0..pigeons {
        let sits = |pigeon: i32, hole: i32| pigeon * HOLES + hole;
        solver.add_clause(&(1..=HOLES).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>()).unwrap();
        for (other, hole) in (0..pigeon).flat_map(|other| (1..=HOLES).map(move |it| (other, it))) {
            solver.add_clause(&[-sits(pigeon, hole), -sits(other, hole)]).unwrap();
        }
    }
    let answer = solver.solve().unwrap();
    (answer, solver.statistics().refocuses, solver.statistics().refocuses_skipped)
}

#[test]
fn a_net_that_yields_nan_skips_each_refocus() {
    let (answer, refocuses, _) = solve_pigeons(STATE, 8);
    assert!(answer == Answer::Unsatisfiable && refocuses > 0);
    let of_paper =
        ["l_init", "layer_norm.weight", "layer_norm.bias", "residual"].map(|it| (PAPER, it));
    let of_state = ["gain", "skip.weight", "skip.bias"].map(|it| (STATE, it));
    for (file, tensor) in of_paper.into_iter().chain(of_state) {
        for value in [f32::NAN, f32::INFINITY] {
            let broken = with_weight(file, tensor, value);
            let prediction = load(&broken).unwrap().predict(&circuit(50), &mut || false);
            assert_eq!(prediction, Err(PredictError::NotFinite), "{value} in {tensor}");
        }
    }
    let (answer, refocuses, skipped) = solve_pigeons(&with_weight(STATE, "gain", f32::NAN), 8);
    assert!(answer == Answer::Unsatisfiable && refocuses == 0 && skipped > 0);
}

#[test]
fn wild_weights_change_no_answer() {
    for value in [f32::MAX, -1e15, 1e-42] {
        for model in
            [with_weight(PAPER, "layer_norm.weight", value), with_weight(STATE, "gain", value)]
        {
            assert_eq!(solve_pigeons(&model, 7).0, Answer::Satisfiable);
            assert_eq!(solve_pigeons(&model, 8).0, Answer::Unsatisfiable);
        }
    }
}

#[test]
fn the_state_architecture_refuses_a_graph_without_features() {
    let [state, paper] = models().map(|model| model.predict(&ClauseGraph::new(2), &mut || false));
    assert_eq!(state, Err(PredictError::NoFeatures));
    assert_eq!(paper.unwrap().logits.len(), 2);
}
