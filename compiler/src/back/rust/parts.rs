//! A large program as several modules, which rustc compiles side by side and rebuilds one by one.

use super::code::Code;
use std::hash::BuildHasher;

/// A tier with fewer functions than this stays in one module, where they can all be inlined.
const MIN_SPLIT: usize = 2000;
/// About one predicate in this many starts a module.
const SPACING: u64 = 24;
const MAX_PART: usize = 500;
const OPENING: &str = "mod part_of_";

/// Whether a program that was printed has such modules.
#[cfg(feature = "cli")]
pub fn is_split(source: &str) -> bool {
    source.contains(&format!("\n    {OPENING}"))
}

/// The code of `items`, each under the name of its predicate. Names decide where a module starts,
/// so a change to one predicate leaves the others where they were.
pub(super) fn in_parts(tier: &str, items: Vec<(String, Code)>) -> Code {
    let mut code = Code::default();
    if items.len() < MIN_SPLIT {
        for (_, item) in items {
            code.gap();
            code.append(item);
        }
        return code;
    }
    let mut parts: Vec<(String, usize, Code)> = Vec::new();
    let mut previous = String::new();
    for (name, item) in items {
        let is_due = |size: usize| {
            size >= MAX_PART || rustc_hash::FxBuildHasher.hash_one(&name).is_multiple_of(SPACING)
        };
        if parts.last().is_none_or(|part| name != previous && is_due(part.1)) {
            let namesakes = parts.iter().filter(|own| own.0.ends_with(&name)).count();
            parts.push((format!("{tier}_{namesakes}_{name}"), 0, Code::default()));
        }
        if let Some((_, size, part)) = parts.last_mut() {
            *size += 1;
            part.gap();
            part.append(item);
        }
        previous = name;
    }
    for (name, _, part) in parts {
        let mut module = Code::of("use super::*;");
        module.gap();
        module.append(part.with_visibility("pub(super) "));
        code.gap();
        code.line(format!("use part_of_{name}::*;"));
        code.block(format!("{OPENING}{name}"), module);
    }
    code
}
