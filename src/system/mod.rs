//! All that differs between operating systems. Each of them offers the same items.

#![allow(unsafe_code)]

#[cfg(target_os = "linux")]
mod linux;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(target_os = "linux")]
pub use linux::{advise, discard};
#[cfg(windows)]
pub use windows::*;
#[cfg(unix)]
pub use {signals::*, unix::*};

/// What the system may do with the pages of a large list.
#[derive(Clone, Copy)]
pub enum Advice {
    HugePages,
    MapNow,
}

/// Only Linux takes such advice.
#[cfg(not(target_os = "linux"))]
pub fn advise<T>(_room: *mut [T], _advice: Advice) {}
#[cfg(not(target_os = "linux"))]
pub fn discard<T>(_room: &mut [std::mem::MaybeUninit<T>]) {}

/// On Linux, runs a function at exit, or when a plugin that holds the static library is unloaded.
macro_rules! on_unload {
    ($function:path) => {
        #[used]
        #[cfg_attr(target_os = "linux", unsafe(link_section = ".fini_array"))]
        static ON_UNLOAD: extern "C" fn() = $function;
    };
}
pub(crate) use on_unload;
