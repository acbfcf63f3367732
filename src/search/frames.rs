//! Unrollings: before each solve, a model checker adds one more copy of its circuit, a *frame*.
//!
//! The next query is then much like the last, one frame on. So the variables that the last conflicts
//! were about hand their place in the order to their counterparts (after Shtrichman, CAV 2000).

use crate::kernel::{Clock, Lit, Numbering, Order};
use crate::memory::List;
use crate::options::Values;

/// Fewer batches of one size in a row are no unrolling.
const LEAST_BATCHES: u32 = 3;
/// A client that asks more queries between two batches, as IC3 does, is encoding on demand.
const MAX_SOLVES: u32 = 4;
/// How many of the latest variables are followed: at most this many, and this many frames' worth.
const MAX_FOLLOWED: usize = 1000;
const FRAMES_FOLLOWED: usize = 8;
/// More phases than this would keep a stop waiting, and a batch may be mostly unused numbers.
const MAX_REPEATED: i32 = 1 << 16;

/// Tells frames by the user's numbers: batch after batch of new ones, of about one size. Taking
/// something else for a frame can only cost time.
#[derive(Debug, Clone, Default)]
pub struct Frames {
    /// The user's largest variable at the last solve, and at the last with a batch.
    largest: i32,
    batch_end: i32,
    batch_size: i32,
    /// How many in a row have had about that size.
    batches: u32,
    /// The solves since the last.
    solves: u32,
    /// Whether a frame has come that no search has seen.
    is_new: bool,
    /// By the user's numbers, the most recent first.
    counterparts: List<i32>,
    /// Whether any solve has. A model checker that goes on after one asks for paths, not proofs.
    pub has_found_model: bool,
}

impl Frames {
    /// Call it before the new variables of a solve are admitted.
    #[inline]
    pub fn note_solve(&mut self, numbering: &Numbering, order: &Order, options: &Values) {
        let added = numbering.largest() - std::mem::replace(&mut self.largest, numbering.largest());
        self.solves = self.solves.saturating_add(1);
        if options.frame_size > 0 && added as u64 >= options.frame_size {
            self.note_batch(numbering, order);
        }
    }

    /// For a worker, which may have missed some solves: call it before [`Self::note_solve`], and
    /// that comes to the same as it did for the `lead`.
    pub fn follow(&mut self, lead: &Self) {
        let has_batch = lead.solves == 0;
        let unseen = if has_batch { lead.batch_size } else { 0 };
        (self.largest, self.batch_end) = (lead.largest - unseen, lead.batch_end - unseen);
        (self.batch_size, self.batches) =
            (lead.batch_size, lead.batches.saturating_sub(has_batch.into()));
        (self.solves, self.has_found_model) = (0, lead.has_found_model);
    }

    fn note_batch(&mut self, numbering: &Numbering, order: &Order) {
        let size = self.largest - std::mem::replace(&mut self.batch_end, self.largest);
        let before = std::mem::replace(&mut self.batch_size, size);
        let solves = std::mem::take(&mut self.solves);
        // Folding constants makes frames differ. Among clients that find models, symbolic execution
        // has such batches too, which are no copies.
        let slack = if self.has_found_model { 0 } else { size.min(before) / 2 };
        let is_like = (size - before).abs() <= slack && solves <= MAX_SOLVES;
        self.batches = if is_like { self.batches.saturating_add(1) } else { 1 };
        self.is_new = self.batches >= LEAST_BATCHES;
        self.counterparts.clear();
        if self.is_new {
            let latest = order.latest().take(MAX_FOLLOWED.min(FRAMES_FOLLOWED * size as usize));
            let latest = latest.filter_map(|var| numbering.user_of_dense(var.positive()));
            self.counterparts.extend(latest.filter_map(|it| it.checked_add(size)));
        }
    }

    /// Returns whether this search has a new frame, and if so puts the counterparts first.
    #[inline]
    pub fn enter(&mut self, numbering: &Numbering, order: &mut Order, clock: &mut Clock) -> bool {
        if self.is_new {
            let present = self.counterparts.iter().filter_map(|&it| numbering.dense_of_user(it));
            order.move_to_front(present.rev().map(|lit| lit.var()));
            clock.count(self.counterparts.len());
            if self.has_found_model {
                self.repeat_phases(numbering, order, clock);
            }
            clock.statistics.frames += 1;
        }
        std::mem::take(&mut self.is_new)
    }

    /// A path that was good so far may well go on as it did.
    fn repeat_phases(&self, numbering: &Numbering, order: &mut Order, clock: &mut Clock) {
        let count = self.batch_size.min(MAX_REPEATED).min(numbering.admitted_count() as i32);
        for new in (0..count).map(|back| self.batch_end - back) {
            let pair = [new, new - self.batch_size].map(|it| numbering.dense_of_user(it));
            if let [Some(new), Some(old)] = pair.map(|lit| lit.map(Lit::var)) {
                let phase = order.phases().saved()[old];
                order.phases_mut().save(new, phase);
            }
        }
        clock.count(count as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Kernel;

    /// The first variable in the order, if the last of these batches is taken for a frame. Before
    /// each, the tenth variable from the end has been in a conflict.
    fn first_after(ends: &[i32]) -> Option<i32> {
        let (mut kernel, mut frames, mut first) = (Kernel::default(), Frames::default(), None);
        Clock::unstoppable(&mut Default::default(), |clock| {
            for &end in ends {
                (1..=end).for_each(|it| _ = kernel.variables.numbering_mut().name(it));
                frames.note_solve(
                    kernel.variables.numbering(),
                    &kernel.order,
                    &crate::options::Options::default(),
                );
                kernel.admit_variables(true, &mut List::new(), clock)?;
                let (numbering, order) = (kernel.variables.numbering(), &mut kernel.order);
                let is_frame = frames.enter(numbering, order, clock);
                let latest = order.latest().next().filter(|_| is_frame);
                first = latest.and_then(|var| numbering.user_of_dense(var.positive()));
                order.move_to_front(numbering.dense_of_user(end - 10).map(|lit| lit.var()));
            }
            Ok(first)
        })
    }

    #[test]
    fn the_counterpart_of_the_latest_variable_comes_first() {
        assert_eq!(first_after(&[100, 200, 300, 400]), Some(390));
        assert_eq!(first_after(&[100, 200, 201, 300, 301, 400]), Some(391));
    }

    #[test]
    fn few_small_uneven_or_rare_batches_are_no_frames() {
        for ends in [
            &[100, 200][..],
            &[100, 110, 120, 130],
            &[100, 200, 300, 500],
            &[100, 200, 200, 200, 200, 200, 300],
        ] {
            assert_eq!(first_after(ends), None);
        }
    }
}
