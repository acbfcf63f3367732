//! The one path by which anything grows with the input.
//!
//! Rust aborts when an allocation fails, and a guest in another's process may not. Growth here
//! unwinds with an [`Exhausted`] instead, which the solver catches and turns into an error.

mod account;
mod copying;
mod list;
mod map;
mod pages;
mod reserve;

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

pub(crate) use account::{Account, Ballast, drop_ballast, held, set_thrift, take_on};
pub(crate) use copying::copy_unless;
pub use list::List;
pub(crate) use map::Map;
pub use reserve::replenish_reserve;
pub(crate) use reserve::{has_headroom, release_reserve, with_own_reserve};
use smallvec::{Array, SmallVec};

/// The payload of the unwind that a failed growth starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exhausted {
    /// The allocator refused, or the option `memory_limit` did.
    Memory,
    /// The clauses outgrew the arena's limit.
    Arena,
}

thread_local! {
    static GROWTHS_UNTIL_FAILURE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Gives up on the current call, without the message that a panic prints.
#[cold]
pub fn give_up(cause: Exhausted) -> ! {
    // Workers that ran on would take the reserve's room.
    account::shed_ballast();
    account::note_failure(false);
    release_reserve();
    std::panic::resume_unwind(Box::new(cause))
}

/// For tests: lets this many growths on this thread succeed, and fails the next.
/// Returns what was left of the previous count, which is `None` once it has struck.
#[doc(hidden)]
pub fn fail_growth_after(growths: Option<u64>) -> Option<u64> {
    GROWTHS_UNTIL_FAILURE.replace(growths)
}

/// Runs one `try_reserve` or its like, and gives up if it fails.
#[cold]
#[inline(never)]
pub fn grow<T, E>(attempt: impl FnOnce() -> Result<T, E>) -> T {
    if let Some(left) = GROWTHS_UNTIL_FAILURE.get() {
        GROWTHS_UNTIL_FAILURE.set(left.checked_sub(1));
        if left == 0 {
            give_up(Exhausted::Memory);
        }
    }
    attempt().unwrap_or_else(|_| give_up(Exhausted::Memory))
}

/// As [`grow`], within the limit of the open account, which the caller charges. Before it gives
/// up, it sheds that account's ballast and tries again.
#[cold]
fn obtain<E>(bytes: usize, mut attempt: impl FnMut() -> Result<(), E>) {
    if !(account::has_room(bytes) || account::shed_ballast() && account::has_room(bytes)) {
        account::note_failure(true);
        std::panic::resume_unwind(Box::new(Exhausted::Memory));
    }
    grow(|| {
        attempt().or_else(|error| if account::shed_ballast() { attempt() } else { Err(error) })
    });
}

/// Makes room for one more entry, so that the next insertion cannot abort.
#[inline]
pub fn reserve_entry<K: Eq + Hash, V, S: BuildHasher>(map: &mut HashMap<K, V, S>) {
    if map.len() == map.capacity() {
        grow(|| map.try_reserve(1));
    }
}

/// As `Box::new`, after a trial that there is room for it.
pub(crate) fn boxed<T>(value: T) -> Box<T> {
    drop(List::<T>::with_capacity(1));
    Box::new(value)
}

/// As [`boxed`], for an `Arc`.
pub(crate) fn shared<T>(value: T) -> Arc<T> {
    drop(List::<([usize; 2], T)>::with_capacity(1));
    Arc::new(value)
}

/// Pushes onto a short list through the fallible path.
#[inline]
pub fn push_small<A: Array>(list: &mut SmallVec<A>, item: A::Item) {
    if list.len() == list.capacity() {
        obtain(0, || list.try_reserve(1));
    }
    list.push(item);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cause_of(work: impl FnOnce() + std::panic::UnwindSafe) -> Option<Exhausted> {
        std::panic::catch_unwind(work).err().map(|payload| *payload.downcast().unwrap())
    }

    #[test]
    fn a_refused_allocation_unwinds() {
        let cause = cause_of(|| List::<u64>::new().reserve(1 << 58));
        assert_eq!(cause, Some(Exhausted::Memory));
    }

    #[test]
    fn an_account_follows_lists_and_maps_up_to_its_limit() {
        let mut account = Account::within(10_000);
        let (list, mut map) = account.charging(|| (List::filled(1000, 0_u32), Map::default()));
        assert_eq!(account.held(), 4000);
        account.charging(|| (0..100_u32).for_each(|key| _ = map.insert(key, key)));
        assert_eq!(account.held(), 4000 + 128 * 9);
        let cause = account.charging(|| cause_of(|| _ = List::filled(5000, 0_u8)));
        assert!(cause == Some(Exhausted::Memory) && account.has_met_limit());
        account.charging(|| drop((list.into_vec(), map)));
        assert_eq!(account.held(), 0);
    }

    #[test]
    fn a_list_fills_most_of_its_limit() {
        let mut list = List::new();
        let fill = std::panic::AssertUnwindSafe(|| (0..u32::MAX).for_each(|item| list.push(item)));
        Account::within(4 * 1500).charging(|| cause_of(fill));
        assert!((1300..=1500).contains(&list.len()), "{}", list.len());
    }

    #[test]
    fn a_thrifty_list_keeps_its_items_and_drops_each_once() {
        let (item, mut account) = (Arc::new(()), Account::within(0));
        account.charging(|| {
            set_thrift(true);
            let mut list = List::new();
            (0..100_000_u64).for_each(|number| list.push((number, item.clone())));
            assert!(list.iter().map(|it| it.0).eq(0..100_000));
        });
        assert_eq!((Arc::strong_count(&item), account.held()), (1, 0));
    }

    #[test]
    fn a_long_copy_can_be_stopped() {
        let (lists, mut questions) = ([(); 2].map(|()| List::filled(3 << 20, 7_u8)), 0);
        assert_eq!(copy_unless(&lists, &mut || false).as_ref(), Some(&lists));
        let mut at_third = || {
            questions += 1;
            questions == 3
        };
        assert!(copy_unless(&lists, &mut at_third).is_none());
        assert_eq!((lists.clone(), questions), (lists, 3));
    }

    #[test]
    fn a_planted_failure_strikes_once() {
        fail_growth_after(Some(1));
        assert_eq!(cause_of(|| List::new().push(1)), None);
        assert_eq!(cause_of(|| List::new().push(1)), Some(Exhausted::Memory));
        assert_eq!(cause_of(|| List::new().push(1)), None);
    }
}
