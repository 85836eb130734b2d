//! Warnings about the whole program.

mod productive;
mod undefined;

pub(crate) use undefined::{MAX_SUGGESTIONS, suggest, undefined_calls, undefined_predicate};

use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::Program;
use crate::ir::parallel;
use hornpipe_runtime::catalog;

/// The predefined predicates that programs seldom replace on purpose. The library's, such as
/// `append/3`, are commonly defined anew and get no warning.
const SELDOM_REPLACED: &str = "assert atomic_list_concat atom_number atom_string b_getval \
    b_setval format forall nb_getval nb_setval not print tab term_to_atom with_output_to writeln";

/// Every warning about `program`.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let (mut diagnostics, hopeless) = parallel::join(
        program.predicates.len(),
        || undefined_calls(program, &Default::default()),
        || productive::check(program),
    );
    diagnostics.extend(hopeless);
    for (key, predicate) in &program.predicates {
        if catalog::provider(&key.name, key.arity).is_some()
            && SELDOM_REPLACED.split_whitespace().any(|name| key.name == name)
        {
            let message = format!("this definition replaces the built-in {key}");
            diagnostics
                .push(Diagnostic::warning("redefined-builtin", message).at(predicate.span, ""));
        }
    }
    diagnostics
}
