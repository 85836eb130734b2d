//! Rust identifiers for Prolog names.
//!
//! Functions have an underscore before a digit, local variables never do, and constants are in
//! upper case, so the three kinds cannot clash.

use hornpipe_runtime::syntax::{Atom, Var};
use rustc_hash::{FxHashMap, FxHashSet};

const KEYWORDS: &str = "as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    self static struct super trait true try type typeof unsafe unsized use virtual where while yield abstract";

/// The locals and functions that generated code uses for itself.
const RESERVED: &str = "m args kept neck next quick region state value";

const MAX_LENGTH: usize = 40;

fn symbol_name(character: char) -> Option<&'static str> {
    const NAMES: &str = "+plus -minus *star /slash \\backslash ^caret <less >greater =equals ~tilde :colon \
        .dot ?query @at #hash &and ,comma ;semicolon |bar !cut {curly [nil";
    NAMES.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

/// A name in snake case, of ASCII letters and digits, that starts with a letter.
pub fn snake_case(name: &str) -> String {
    let is_symbolic = !name.contains(|character: char| character.is_ascii_alphanumeric());
    let (mut words, mut previous) = (vec![String::new()], ' ');
    for character in name.chars().take(MAX_LENGTH) {
        if !character.is_ascii_alphanumeric()
            || character.is_ascii_uppercase() && previous.is_ascii_lowercase()
        {
            words.push(
                symbol_name(character).filter(|_| is_symbolic).unwrap_or_default().to_owned(),
            );
        }
        if let Some(word) = words.last_mut().filter(|_| character.is_ascii_alphanumeric()) {
            word.push(character.to_ascii_lowercase());
        }
        previous = character;
    }
    words.retain(|word| !word.is_empty());
    let joined = words.join("_");
    if joined.starts_with(|first: char| first.is_ascii_alphabetic()) {
        joined
    } else {
        format!("x{joined}")
    }
}

/// A name in upper camel case.
pub fn camel_case(name: &str) -> String {
    snake_case(name)
        .split('_')
        .flat_map(|word| [word[..1].to_uppercase(), word[1..].to_owned()])
        .collect()
}

/// Hands out identifiers that differ from each other and from Rust's keywords.
#[derive(Default)]
pub struct Namer {
    taken: FxHashSet<String>,
    /// The last number tried after each stem.
    counters: FxHashMap<String, usize>,
}

impl Namer {
    /// A namer that avoids the words of `reserved`.
    pub fn avoiding(reserved: &str) -> Namer {
        Namer {
            taken: reserved.split_whitespace().map(str::to_owned).collect(),
            ..Namer::default()
        }
    }

    /// Avoids the words of `reserved` too from now on.
    pub fn avoid(&mut self, reserved: &str) {
        self.taken.extend(reserved.split_whitespace().map(str::to_owned));
    }

    /// `wish`, or if that is taken, `wish` with `separator` and a number.
    pub fn fresh(&mut self, wish: &str, separator: &str) -> String {
        let mut name = wish.to_owned();
        while KEYWORDS.split_whitespace().any(|keyword| keyword == name)
            || !self.taken.insert(name.clone())
        {
            let counter = self.counters.entry(wish.to_owned()).or_default();
            *counter += 1;
            name = format!("{wish}{separator}{counter}");
        }
        name
    }
}

/// The local variables of one function.
pub struct Locals<'a> {
    wishes: &'a [Option<Atom>],
    namer: Namer,
    names: FxHashMap<Var, String>,
}

impl<'a> Locals<'a> {
    pub fn new(wishes: &'a [Option<Atom>]) -> Locals<'a> {
        Locals { wishes, namer: Namer::avoiding(RESERVED), names: FxHashMap::default() }
    }

    /// The locals of a function that has no words of its own but those of `reserved`.
    pub fn avoiding(wishes: &'a [Option<Atom>], reserved: &str) -> Locals<'a> {
        Locals { wishes, namer: Namer::avoiding(reserved), names: FxHashMap::default() }
    }

    /// A new local.
    pub fn temporary(&mut self, wish: &str) -> String {
        self.namer.fresh(wish, "")
    }

    /// The local of a variable.
    pub fn of(&mut self, var: Var) -> String {
        let wish = || {
            self.wishes
                .get(var.index())
                .and_then(Option::as_ref)
                .map_or("v".to_owned(), |name| snake_case(name))
        };
        let joined = |name: String| {
            (0..10).fold(name, |name, digit| name.replace(&format!("_{digit}"), &digit.to_string()))
        };
        self.names.entry(var).or_insert_with(|| self.namer.fresh(&joined(wish()), "")).clone()
    }

    /// The locals of variables.
    pub fn all(&mut self, vars: &[Var]) -> Vec<String> {
        vars.iter().map(|&var| self.of(var)).collect()
    }
}
