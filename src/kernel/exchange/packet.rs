//! What one member sends to all others, and the chain in which it waits for them.

use std::sync::{Arc, OnceLock};

use crate::kernel::variables::StableLit;
use crate::memory::shared;

/// One clause of a packet, without its literals.
#[derive(Debug, Clone, Copy)]
pub struct Head {
    pub length: u32,
    pub glue: u32,
}

/// Its vectors are on no account, since any member may be the last to hold it.
#[derive(Debug, Default)]
pub struct Packet {
    pub heads: Vec<Head>,
    pub literals: Vec<StableLit>,
    /// The sender's steps of proof since its last packet, which only the lead reads.
    pub steps: Vec<i32>,
}

/// A place in one sender's packets. What all readers have passed is freed.
#[derive(Default)]
pub(super) struct Link(OnceLock<Entry>);

pub(super) struct Entry {
    pub stamp: u64,
    pub packet: Arc<Packet>,
    pub next: Arc<Link>,
}

impl Link {
    pub fn entry(&self) -> Option<&Entry> {
        self.0.get()
    }

    /// Fills the last place, and returns the new last one.
    pub fn append(&self, stamp: u64, packet: Packet) -> Arc<Self> {
        let entry = Entry { stamp, packet: shared(packet), next: shared(Self::default()) };
        self.0.get_or_init(|| entry).next.clone()
    }
}

/// Left to itself, a long chain would be freed by recursion.
impl Drop for Link {
    fn drop(&mut self) {
        let mut entry = self.0.take();
        while let Some(mut link) = entry.and_then(|it| Arc::into_inner(it.next)) {
            entry = link.0.take();
        }
    }
}
