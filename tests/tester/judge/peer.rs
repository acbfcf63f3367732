//! Another solver's IPASIR library as the oracle, loaded at run time.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_int, c_void};
use std::mem::transmute_copy;

use super::Oracle;

type Handle = *mut c_void;

/// The functions of a library that is never unloaded.
#[derive(Debug, Clone, Copy)]
pub struct Library {
    init: unsafe extern "C" fn() -> Handle,
    release: unsafe extern "C" fn(Handle),
    add: unsafe extern "C" fn(Handle, i32),
    assume: unsafe extern "C" fn(Handle, i32),
    solve: unsafe extern "C" fn(Handle) -> c_int,
}

impl Library {
    pub fn load(path: &str) -> Result<Self, String> {
        let name = CString::new(path).map_err(|error| error.to_string())?;
        // SAFETY: the user vouches for the library, and each field has the type that IPASIR gives
        // the function of its name. `dlerror` has a message after a failed `dlopen`.
        unsafe {
            let library = libc::dlopen(name.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL);
            if library.is_null() {
                return Err(CStr::from_ptr(libc::dlerror()).to_string_lossy().into());
            }
            Ok(Self {
                init: function(library, c"ipasir_init")?,
                release: function(library, c"ipasir_release")?,
                add: function(library, c"ipasir_add")?,
                assume: function(library, c"ipasir_assume")?,
                solve: function(library, c"ipasir_solve")?,
            })
        }
    }

    pub fn solver(self) -> Peer {
        // SAFETY: `ipasir_init` has no precondition.
        Peer { handle: unsafe { (self.init)() }, library: self }
    }
}

/// # Safety
/// `library` must come from `dlopen`, and `F` must be the type of a pointer to the function.
unsafe fn function<F>(library: *mut c_void, name: &CStr) -> Result<F, String> {
    // SAFETY: the caller's.
    unsafe {
        let address = libc::dlsym(library, name.as_ptr());
        if address.is_null() {
            return Err(format!("the library lacks {}", name.to_string_lossy()));
        }
        Ok(transmute_copy(&address))
    }
}

pub struct Peer {
    library: Library,
    handle: Handle,
}

impl Oracle for Peer {
    fn add_clause(&mut self, clause: &[i32]) {
        for &literal in clause.iter().chain(&[0]) {
            // SAFETY: the handle lives until `drop`.
            unsafe { (self.library.add)(self.handle, literal) }
        }
    }

    fn is_satisfiable(&mut self, assumptions: &[i32]) -> bool {
        // SAFETY: the handle lives until `drop`, and no clause is open.
        unsafe {
            assumptions.iter().for_each(|&literal| (self.library.assume)(self.handle, literal));
            (self.library.solve)(self.handle) == 10
        }
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // SAFETY: this is the handle's last use.
        unsafe { (self.library.release)(self.handle) }
    }
}
