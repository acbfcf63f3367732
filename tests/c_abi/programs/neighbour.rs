//! Another Rust archive, which brings a standard library of its own and unwinds through it.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_unwinds() -> i32 {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(7))).is_err().into()
}
