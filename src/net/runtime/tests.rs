//! Every shortcut and every kernel, against the paper's formulas written out in f64.

use fastrand::Rng;

use super::forward;
use super::kernels::Kernel;
use super::network::Network;
use super::pace::Pace;
use super::weights::{Layer, Norm, Weights};
use crate::net::ClauseGraph;

type Row = Vec<f64>;

/// Literal width, clause width, hops, and layers a stage.
const SHAPES: [[usize; 4]; 3] = [[16, 64, 2, 2], [32, 64, 4, 3], [48, 16, 3, 2]];

fn random_weights([literal, clause, hops, layers]: [usize; 4]) -> Weights {
    let mut random = Rng::with_seed(1);
    let mut floats = |count: usize, bound: f32| -> Vec<f32> {
        (0..count).map(|_| bound * (2.0 * random.f32() - 1.0)).collect()
    };
    let mut stage = |width: usize, last_outputs: usize| -> Vec<Layer> {
        let layer = |index: usize| {
            let outputs = if index == layers { last_outputs } else { width };
            let matrix = floats(outputs * width, 2.0 / (width as f32).sqrt());
            Layer { matrix, bias: floats(outputs, 0.3), slope: (index < layers).then_some(0.01) }
        };
        (1..=layers).map(layer).collect()
    };
    Weights {
        hops,
        clause_layers: stage(2 * literal, clause),
        literal_layers: stage(clause, literal),
        head_layers: stage(2 * literal, 1),
        initial_literal: floats(literal, 0.5),
        norm: Norm {
            residual: 0.1,
            epsilon: 1e-5,
            gain: floats(literal, 1.5),
            bias: floats(literal, 0.3),
        },
    }
}

fn apply(layers: &[Layer], input: Row) -> Row {
    layers.iter().fold(input, |input, layer| {
        let output = |(row, &bias): (&[f32], &f32)| {
            let products = row.iter().zip(&input).map(|(&weight, x)| f64::from(weight) * x);
            let sum = products.sum::<f64>() + f64::from(bias);
            layer.slope.map_or(sum, |slope| sum.max(f64::from(slope) * sum))
        };
        layer.rows().zip(&layer.bias).map(output).collect()
    })
}

fn add(sum: &mut [f64], row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
}

fn standardise(clauses: &mut [Row]) {
    let count = clauses.len() as f64;
    for feature in 0..clauses.first().map_or(0, Vec::len) {
        let mean = clauses.iter().map(|row| row[feature]).sum::<f64>() / count;
        let squares: f64 = clauses.iter().map(|row| (row[feature] - mean).powi(2)).sum();
        let deviation = (squares / (count - 1.0)).sqrt();
        for row in &mut *clauses {
            row[feature] = if deviation > 1e-12 { (row[feature] - mean) / deviation } else { 0.0 };
        }
    }
}

fn normalise(norm: &Norm, mut row: Row, previous: &[f64]) -> Row {
    row.iter_mut().zip(previous).for_each(|(value, old)| *value += f64::from(norm.residual) * old);
    let width = row.len() as f64;
    let mean = row.iter().sum::<f64>() / width;
    let variance = row.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / width;
    let deviation = (variance + f64::from(norm.epsilon)).sqrt();
    let scaled = |j: usize| (row[j] - mean) / deviation * f64::from(norm.gain[j]);
    (0..row.len()).map(|j| scaled(j) + f64::from(norm.bias[j])).collect()
}

fn reference(weights: &Weights, graph: &ClauseGraph) -> Vec<f64> {
    let initial: Row = weights.initial_literal.iter().map(|&value| value.into()).collect();
    let mut literals = vec![initial; 2 * graph.variables()];
    let pair = |literals: &[Row], at: usize| [&literals[at][..], &literals[at ^ 1]].concat();
    for _ in 0..weights.hops {
        let clause_row = |clause: &[u32]| {
            let mut sum = vec![0.0; 2 * weights.literal_width()];
            clause.iter().for_each(|&literal| add(&mut sum, &pair(&literals, literal as usize)));
            apply(&weights.clause_layers, sum)
        };
        let mut clauses: Vec<Row> = graph.clauses().map(clause_row).collect();
        standardise(&mut clauses);
        let mut sums = vec![vec![0.0; weights.literal_layers[0].inputs()]; literals.len()];
        for (clause, row) in graph.clauses().zip(&clauses) {
            clause.iter().for_each(|&literal| add(&mut sums[literal as usize], row));
        }
        for (literal, sum) in literals.iter_mut().zip(sums) {
            *literal = normalise(&weights.norm, apply(&weights.literal_layers, sum), literal);
        }
    }
    let logit = |variable| apply(&weights.head_layers, pair(&literals, 2 * variable))[0];
    (0..graph.variables()).map(logit).collect()
}

/// Literals are drawn independently, so some clauses repeat one or hold both of a variable's.
fn random_graph(variables: u32, lengths: impl IntoIterator<Item = usize>) -> ClauseGraph {
    let mut random = Rng::with_seed(2);
    let mut graph = ClauseGraph::new(variables as usize);
    for length in lengths {
        graph.add_clause(&(0..length).map(|_| random.u32(..2 * variables)).collect::<Vec<_>>());
    }
    graph
}

fn assert_near(network: &Network, graph: &ClauseGraph, expected: &[f64], case: &str) {
    let found = forward::run(network, graph, &mut Pace::new(&mut || false)).unwrap();
    assert_eq!(found.len(), expected.len());
    for (&found, expected) in found.iter().zip(expected) {
        assert!((f64::from(found) - expected).abs() < 1e-3, "{case}: {found}, not {expected}");
    }
}

#[test]
fn every_kernel_gives_the_logits_of_the_paper() {
    let graph = random_graph(150, (0..400).map(|index| 1 + index * index % 7));
    for shape in SHAPES {
        let expected = reference(&random_weights(shape), &graph);
        assert!(expected.iter().any(|logit| (logit - expected[0]).abs() > 0.1));
        assert!(Kernel::available().count() > 0);
        for kernel in Kernel::available() {
            let case = format!("{shape:?} on {:?}", kernel.shape);
            let network = Network::new(random_weights(shape), kernel).unwrap();
            assert_near(&network, &graph, &expected, &case);
        }
    }
}

#[test]
fn unusual_graphs_give_the_logits_of_the_paper() {
    let graphs = [
        ("nothing", random_graph(0, [])),
        ("no clause", random_graph(3, [])),
        ("one clause", random_graph(5, [3])),
        ("empty clauses", random_graph(5, [0, 2, 0, 3, 4])),
        ("one length", random_graph(60, [3; 250])),
        ("more lengths than a tile holds", random_graph(900, 1..140)),
        ("a clause in several pieces", random_graph(700, [2, 1500, 3, 2, 5])),
        ("few kinds of literal", random_graph(3000, (0..1000).map(|index| 2 + index % 2))),
    ];
    for shape in &SHAPES[..2] {
        let network =
            Network::new(random_weights(*shape), Kernel::available().next().unwrap()).unwrap();
        for (case, graph) in &graphs {
            assert_near(&network, graph, &reference(network.weights(), graph), case);
        }
    }
}
