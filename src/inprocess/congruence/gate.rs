//! Gates, and their normal forms under what is known to be equal or fixed.

use smallvec::{SmallVec, smallvec};

use crate::inprocess::classes::Classes;
use crate::kernel::{Assignment, Lit, Value};
use crate::memory::push_small;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    And,
    Xor,
    /// The inputs are the condition and the two branches.
    IfThenElse,
    /// Of three inputs.
    Majority,
}

/// A function of some literals. Equal normal forms mean equal outputs.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Function {
    pub operation: Operation,
    pub inputs: SmallVec<[Lit; 4]>,
}

/// What a gate comes to.
#[derive(Debug)]
pub enum Form {
    Unit(Lit),
    Equal(Lit, Lit),
    /// A function in normal form, and the literal that equals it.
    Gate(Function, Lit),
}

/// Normalises `output = operation(inputs)`.
#[inline]
pub fn normalize(
    operation: Operation,
    output: Lit,
    inputs: &[Lit],
    classes: &mut Classes,
    assignment: &Assignment,
) -> Form {
    let mut found = SmallVec::new();
    inputs.iter().for_each(|&lit| push_small(&mut found, classes.find(lit)));
    let output = classes.find(output);
    match operation {
        Operation::And => and(output, found, assignment),
        Operation::Xor => xor(output, found, assignment),
        Operation::IfThenElse => if_then_else(output, [found[0], found[1], found[2]], assignment),
        Operation::Majority => majority(output, [found[0], found[1], found[2]], assignment),
    }
}

fn and(output: Lit, mut inputs: SmallVec<[Lit; 4]>, assignment: &Assignment) -> Form {
    inputs.retain(|lit| !assignment.is_true(*lit));
    inputs.sort_unstable();
    inputs.dedup();
    if inputs.iter().any(|&lit| assignment.is_false(lit))
        || inputs.windows(2).any(|pair| pair[0] == !pair[1])
    {
        return Form::Unit(!output);
    }
    match inputs[..] {
        [] => Form::Unit(output),
        [input] => Form::Equal(output, input),
        _ => Form::Gate(Function { operation: Operation::And, inputs }, output),
    }
}

fn xor(mut output: Lit, mut given: SmallVec<[Lit; 4]>, assignment: &Assignment) -> Form {
    given.sort_unstable();
    let mut inputs: SmallVec<[Lit; 4]> = SmallVec::new();
    for lit in given {
        let positive = lit.var().positive();
        if assignment.value(lit) != Value::Unset {
            output = output.negated_if(assignment.is_true(lit));
            continue;
        }
        output = output.negated_if(lit != positive);
        if inputs.last() == Some(&positive) {
            inputs.pop();
        } else {
            inputs.push(positive);
        }
    }
    match inputs[..] {
        [] => Form::Unit(!output),
        [input] => Form::Equal(output, input),
        _ => Form::Gate(Function { operation: Operation::Xor, inputs }, output),
    }
}

fn majority(output: Lit, mut inputs: [Lit; 3], assignment: &Assignment) -> Form {
    for place in 0..3 {
        let [first, second, third] = [0, 1, 2].map(|step| inputs[(place + step) % 3]);
        if first.var() == second.var() {
            return Form::Equal(output, if first == second { first } else { third });
        } else if !assignment.is_unset(first.var()) {
            let holds = assignment.is_true(first);
            let others = smallvec![second.negated_if(holds), third.negated_if(holds)];
            return and(output.negated_if(holds), others, assignment);
        }
    }
    inputs.sort_unstable();
    let negated = !inputs[0].is_positive();
    let inputs = inputs.iter().map(|lit| lit.negated_if(negated)).collect();
    Form::Gate(Function { operation: Operation::Majority, inputs }, output.negated_if(negated))
}

fn if_then_else(
    output: Lit,
    [condition, then, otherwise]: [Lit; 3],
    assignment: &Assignment,
) -> Form {
    match assignment.value(condition) {
        Value::True => return Form::Equal(output, then),
        Value::False => return Form::Equal(output, otherwise),
        Value::Unset if then == otherwise => return Form::Equal(output, then),
        Value::Unset if then == !otherwise => {
            return xor(output, smallvec![condition, otherwise], assignment);
        }
        Value::Unset => {}
    }
    for (guard, branch, other) in [(condition, then, otherwise), (!condition, otherwise, then)] {
        if branch == guard || assignment.is_true(branch) {
            return and(!output, smallvec![!guard, !other], assignment);
        } else if branch == !guard || assignment.is_false(branch) {
            return and(output, smallvec![!guard, other], assignment);
        }
    }
    let (then, otherwise) =
        if condition.is_positive() { (then, otherwise) } else { (otherwise, then) };
    let negated = !then.is_positive();
    let inputs = smallvec![
        condition.var().positive(),
        then.negated_if(negated),
        otherwise.negated_if(negated)
    ];
    Form::Gate(Function { operation: Operation::IfThenElse, inputs }, output.negated_if(negated))
}
