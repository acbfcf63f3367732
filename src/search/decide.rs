//! Opening the next level, with an assumption or a free choice.

use crate::kernel::{Kernel, Lit, Mode, Value, Var};

/// Places the next assumption, or returns it if it is false.
pub fn assume_next(kernel: &mut Kernel) -> Result<(), Lit> {
    let assumption = kernel.assumptions[kernel.trail.level() as usize];
    match kernel.trail.value(assumption) {
        Value::False => return Err(assumption),
        Value::True => kernel.trail.open_level(),
        Value::Unset => kernel.trail.decide(assumption),
    }
    Ok(())
}

/// Decides the variable that the order puts first. One must be unassigned.
#[inline]
pub fn decide(kernel: &mut Kernel) {
    let var = kernel.order.next(&kernel.trail).expect("the order holds every unassigned variable");
    kernel.statistics.decisions += 1;
    kernel.trail.decide(var.with_value(phase(kernel, var)));
}

/// The value that a decision on `var` tries.
#[inline]
pub fn phase(kernel: &Kernel, var: Var) -> bool {
    let saved = kernel.phases.saved[var];
    match kernel.order.mode() {
        Mode::Focused => saved,
        Mode::Stable => kernel.phases.target.values[var].unwrap_or(saved),
    }
}
