//! The host's floating-point environment: its traps, its rounding and its flags.
//!
//! Rust assumes the default one. A trap would kill the host, and another rounding would change the
//! search. So the library runs in the default, and the host's code always in its own.

/// What the host had when it last handed over.
#[derive(Clone, Copy, Default)]
pub struct HostFloats(u64);

impl HostFloats {
    /// Saves the host's environment, and enters the default one.
    #[inline(always)]
    pub fn set_aside() -> Self {
        let state = cpu::read();
        if state & !cpu::FLAGS != cpu::DEFAULT {
            cpu::write(cpu::DEFAULT);
        }
        Self(state)
    }

    /// Also clears the flags that the library has raised.
    #[inline(always)]
    pub fn restore(self) {
        if cpu::read() != self.0 {
            cpu::write(self.0);
        }
    }

    /// Runs work that calls no code of the host, and does not unwind.
    pub fn aside<T>(work: impl FnOnce() -> T) -> T {
        let host = Self::set_aside();
        let result = work();
        host.restore();
        result
    }
}

#[cfg(target_arch = "x86_64")]
mod cpu {
    use std::arch::asm;

    pub const DEFAULT: u64 = 0x1F80;
    pub const FLAGS: u64 = 0x3F;

    #[inline(always)]
    pub fn read() -> u64 {
        let mut state = 0_u32;
        // SAFETY: it writes the four bytes of `state`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack)) };
        state.into()
    }

    #[inline(always)]
    pub fn write(state: u64) {
        let state = state as u32;
        // SAFETY: the value is the default or was read, and only the host computes under its own.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const state, options(nostack)) };
    }
}

/// The control register is in the high half, and the status register in the low.
#[cfg(target_arch = "aarch64")]
mod cpu {
    use std::arch::asm;

    pub const DEFAULT: u64 = 0;
    pub const FLAGS: u64 = u32::MAX as u64;

    #[inline(always)]
    pub fn read() -> u64 {
        let (control, status): (u64, u64);
        // SAFETY: it only reads two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
        }
        control << 32 | status & FLAGS
    }

    #[inline(always)]
    pub fn write(state: u64) {
        let (control, status) = (state >> 32, state & FLAGS);
        // SAFETY: the value is the default or was read, and only the host computes under its own.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) status, options(nostack));
        }
    }
}

/// Elsewhere the host must call with the default environment.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod cpu {
    pub const DEFAULT: u64 = 0;
    pub const FLAGS: u64 = 0;

    pub fn read() -> u64 {
        DEFAULT
    }

    pub fn write(_state: u64) {}
}
