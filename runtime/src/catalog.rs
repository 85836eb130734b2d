//! The predicates that a program can call without defining them.

/// Where a predefined predicate comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    /// ISO or a control construct: a program may not redefine it.
    System,
    /// Any other predefined predicate: a program's own definition overrides it.
    Library,
}

const SYSTEM: &[(&str, usize)] = &[
    ("true", 0),
    ("fail", 0),
    ("false", 0),
    ("!", 0),
    (",", 2),
    (";", 2),
    ("->", 2),
    ("*->", 2),
    ("\\+", 1),
    ("=", 2),
    ("\\=", 2),
    ("==", 2),
    ("\\==", 2),
    ("is", 2),
    ("<", 2),
    (">", 2),
    ("=<", 2),
    (">=", 2),
    ("=:=", 2),
    ("=\\=", 2),
];

/// Who provides `name/arity`, if it is predefined.
pub fn provider(name: &str, arity: usize) -> Option<Provider> {
    SYSTEM.contains(&(name, arity)).then_some(Provider::System)
}

/// The name and arity of every predefined predicate.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    SYSTEM.iter().copied()
}
