//! The paths of the first release whose items now live in another layer.

pub use crate::engine::{toplevel, typed};

/// What generated Rust calls.
pub mod native {
    pub use crate::abi::*;
}

/// The part of `catalog` that looks at the library's definitions.
pub mod from_library {
    pub use crate::library::{builtin, clauses, predicates, provider};
    #[doc(hidden)]
    pub use crate::library::{
        is_in_class, is_library_module, library_of, meta_arguments, named_clauses,
    };
}
