//! What a solver holds, and how much it may.
//!
//! Lists and maps charge the account that is open on their thread. A solver opens its own for each
//! call, and so does each of its workers.

use std::cell::Cell;
use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::Weak;

/// Something that holds memory which its solver can do without.
pub trait Ballast: Send + Sync {
    /// Frees it. Returns whether there was any.
    fn shed(&self) -> bool;
}

/// Bytes, counted as the room of the lists and maps.
pub struct Account {
    /// Below 0 only if something was freed here that had been charged elsewhere.
    held: isize,
    /// The limit, less what the ballast may take.
    room: isize,
    limit: isize,
    ballast: Option<Weak<dyn Ballast>>,
    /// Whether the last growth that failed was refused by the limit, and not by the allocator.
    has_met_limit: bool,
    /// Whether freed lists give their pages back to the system.
    is_thrifty: bool,
}

thread_local! {
    // A destructor here would keep a plugin from being unloaded.
    static OPEN: ManuallyDrop<Cell<Account>> =
        const { ManuallyDrop::new(Cell::new(Account::within(0))) };
}

impl Account {
    /// An empty account. A `limit` of 0 is none.
    pub const fn within(limit: u64) -> Self {
        let limit =
            if limit == 0 || limit > isize::MAX as u64 { isize::MAX } else { limit as isize };
        Self { held: 0, room: limit, limit, ballast: None, has_met_limit: false, is_thrifty: false }
    }

    /// Charges what `work` allocates and frees on this thread. It must not unwind.
    #[inline(always)]
    pub fn charging<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.in_place_of(|_| work())
    }

    /// As [`Self::charging`]. `work` gets the account that was open before.
    #[inline(always)]
    pub fn in_place_of<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let swap = |this: &mut Self| OPEN.with(|open| open.swap(Cell::from_mut(this)));
        swap(self);
        let result = work(self);
        swap(self);
        result
    }

    pub fn held(&self) -> u64 {
        self.held.max(0) as u64
    }

    pub fn has_met_limit(&self) -> bool {
        self.has_met_limit
    }

    /// Any ballast must have gone.
    pub fn set_limit(&mut self, limit: u64) {
        *self = Self { held: self.held, ..Self::within(limit) };
    }

    /// An empty account with the same limit.
    pub fn twin(&self) -> Self {
        Self::within(self.limit as u64)
    }
}

impl fmt::Debug for Account {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} of {} bytes", self.held, self.limit)
    }
}

/// `change` must not allocate.
#[inline]
fn with_open<T>(change: impl FnOnce(&mut Account) -> T) -> T {
    OPEN.with(|open| {
        let mut account = open.replace(Account::within(0));
        let result = change(&mut account);
        open.set(account);
        result
    })
}

/// What the open account holds.
pub fn held() -> u64 {
    with_open(|account| account.held())
}

/// Keeps `share` of the open account's limit for itself, and leaves the rest to `ballast`. That is
/// shed when the share or the system's memory runs out. A `share` of 0 is the whole.
pub fn take_on(ballast: Weak<dyn Ballast>, share: u64) {
    with_open(|account| {
        account.room = account.limit.min(Account::within(share).limit);
        account.ballast = Some(ballast);
    });
}

/// Gives the open account its whole limit again, since its ballast has gone.
pub fn drop_ballast() {
    with_open(|account| (account.room, account.ballast) = (account.limit, None));
}

/// Thrift keeps the process small, and costs a page fault for each page that is used again.
pub fn set_thrift(is_thrifty: bool) {
    with_open(|account| account.is_thrifty = is_thrifty);
}

#[cold]
pub(super) fn is_thrifty() -> bool {
    with_open(|account| account.is_thrifty)
}

#[inline(never)]
pub(super) fn credit(bytes: usize) {
    with_open(|account| account.held = account.held.wrapping_sub_unsigned(bytes));
}

pub(super) fn charge(bytes: usize) {
    with_open(|account| account.held = account.held.wrapping_add_unsigned(bytes));
}

/// Whether the open account can take this much more, with its ballast.
pub(super) fn has_room(bytes: usize) -> bool {
    with_open(|account| {
        account.room == isize::MAX || account.held.saturating_add_unsigned(bytes) <= account.room
    })
}

/// Returns whether that has made any room.
pub(super) fn shed_ballast() -> bool {
    let (ballast, had_less) = with_open(|account| {
        let had_less = std::mem::replace(&mut account.room, account.limit) < account.limit;
        (account.ballast.take(), had_less)
    });
    ballast.and_then(|it| it.upgrade()).is_some_and(|it| it.shed()) || had_less
}

pub(super) fn note_failure(has_met_limit: bool) {
    with_open(|account| account.has_met_limit = has_met_limit);
}
