//! Release 0.1.0, which is commit 5da58c3.

use crate::Release;
use hornpipe_runtime::{Term, catalog};

/// Includes a file that a tool of the release wrote, and that no lint may ask to change.
macro_rules! frozen {
    ($name:ident, $file:literal $(, $import:item)*) => {
        #[allow(warnings, clippy::all)]
        mod $name {
            $($import)*
            include!($file);
        }
    };
}

frozen!(compiler_interface, "compiler_interface.rs", use crate::prelude::*;);
frozen!(runtime_interface, "runtime_interface.rs", use crate::prelude::*;);
frozen!(general, "generated/general.rs");
frozen!(functions, "generated/functions.rs");
frozen!(lazy, "generated/lazy.rs");
frozen!(typed, "generated/typed.rs");

pub const RELEASE: Release = Release {
    version: "0.1.0",
    programs: &[("general", general::main), ("functions", functions::main), ("lazy", lazy::main)],
    checks: &[("typed methods", typed_methods), ("predefined predicates", predefined_predicates)],
};

fn typed_methods() {
    use typed::{Program, Tree};
    let mut program = Program::new();
    let node = |left, key| Tree::Node(Box::new(left), key, Box::new(Tree::Leaf));
    assert_eq!(program.insert(&node(Tree::Leaf, 2), 1), Ok(node(node(Tree::Leaf, 1), 2)));
    let echoed = program.echo(0.5, "text", true, &Term::atom("any"));
    assert_eq!(echoed, Ok((0.5, "text".to_owned(), true, Term::atom("any"))));
    let picked: Result<Vec<String>, _> = program.pick(&["a", "b"]).collect();
    assert_eq!(picked.unwrap(), ["a", "b"]);
    assert_eq!((program.halves(4), program.halves(3)), (Ok(Some(vec![2, 2])), Ok(None)));
    assert_eq!((program.type_1(1), program.type_1(2)), (Ok(true), Ok(false)));
}

/// Generated code calls any of them by name, and the deterministic built-ins directly.
fn predefined_predicates() {
    for line in include_str!("predicates.txt").lines() {
        let (kind, indicators) = line.split_once(": ").unwrap();
        for indicator in indicators.split(' ') {
            let (name, arity) = indicator.rsplit_once('/').unwrap();
            let arity = arity.parse().unwrap();
            let is_kept = match kind {
                "direct" => catalog::builtin(name, arity).is_some_and(|it| it.is_deterministic()),
                _ => catalog::provider(name, arity).is_some(),
            };
            assert!(is_kept, "{indicator} is no longer {kind}");
        }
    }
}
