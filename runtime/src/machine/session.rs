//! State that outlives a query: modules, flags, global variables and Rust closures.

use super::Stored;
use super::alarms::Alarm;
use super::flags::Flags;
use super::foreign::{Foreign, OpenCall};
use super::globals::Globals;
use super::namespace::Namespace;
use super::sandbox::Sandbox;
use crate::syntax::Atom;
use rustc_hash::FxHashMap;

/// What the built-ins remember.
#[derive(Default)]
pub struct Session {
    pub namespace: Namespace,
    /// Set if the machine runs inside the compiler.
    pub sandbox: Option<Sandbox>,
    pub flags: Flags,
    pub attributes: super::attributes::Attributes,
    /// The answers so far of each `findall/3` in progress.
    pub bags: Vec<Stored>,
    pub foreign: Vec<Foreign>,
    /// The calls of closures that may have more answers, oldest first.
    pub open_calls: Vec<OpenCall>,
    /// Whether the program is denied files, the environment and `halt/1`.
    pub is_confined: bool,
    pub alarms: Vec<Alarm>,
    /// Counts the changes that may keep an atom in use after its query.
    pub lasting_changes: u64,
    pub globals: Globals,
    /// Room in which built-ins put a text together.
    pub buffer: String,
    pub random: Option<fastrand::Rng>,
    /// The environment variables that the program has set or unset.
    pub environment: FxHashMap<Atom, Option<Atom>>,
    /// The last readings of `runtime` and `walltime`, in milliseconds.
    pub last_readings: [i64; 2],
}

impl Session {
    pub fn random(&mut self) -> &mut fastrand::Rng {
        self.random.get_or_insert_with(fastrand::Rng::new)
    }
}
