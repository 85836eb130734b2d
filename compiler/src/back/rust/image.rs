//! The tables that tie a program's code and data together.

use super::Context;
use super::code::Code;
use super::steps::from_registers;
use super::symbols::quoted;
use crate::ir::horn::{Predicate, PredicateKey, Program};
use hornpipe_runtime::syntax::Term;

/// A term as a sentence, inside a Rust string literal.
fn sentence(term: &Term) -> String {
    let literal = format!("{:?}", quoted(term) + " .\n");
    literal[1..literal.len() - 1].to_owned()
}

impl Context<'_> {
    /// The static that describes the program. It is printed last, when all constants are known.
    pub(super) fn image(&self, program: &Program, groups: usize) -> Code {
        let mut fields = Code::default();
        fields.list(
            "atoms: &",
            self.symbols.own_atoms().map(|atom| format!("{:?}", atom.as_str())).collect(),
            ",",
        );
        fields.list(
            "constants: &",
            self.symbols.terms().map(|term| format!("{:?}", quoted(term))).collect(),
            ",",
        );
        let mut predicates: Vec<(&PredicateKey, &Predicate)> = program.predicates.iter().collect();
        predicates.sort_by_key(|(key, _)| *key);
        fields.line("predicates: &[");
        for (key, predicate) in predicates {
            fields.chain(vec![("Predicate".to_owned(), self.entry(key, predicate))], ",");
        }
        fields.line("],");
        let directives = program.directives.iter().map(|directive| {
            format!(
                "Directive {{ moment: Moment::{:?}, goal: {:?} }}",
                directive.moment,
                quoted(&directive.query.goal.to_term())
            )
        });
        let wakes = "Directive { moment: Moment::Load, goal: \"'$code_wakes'\" }";
        let wakes = self.unit.wakes.then(|| wakes.to_owned());
        fields.list("directives: &", wakes.into_iter().chain(directives).collect(), ",");
        fields.line(format!("groups: {groups},"));
        let mut code = Code::default();
        code.chain(vec![("pub(super) static IMAGE: Image = Image".to_owned(), fields)], ";");
        code
    }

    /// Code comes with its clauses, for `clause/2` and for a goal that it is not prepared for.
    fn entry(&self, key: &PredicateKey, predicate: &Predicate) -> Code {
        let id = self.unit.exported.get(key);
        let mut fields = Code::of(format!("name: {:?},", key.name.as_str()));
        fields.line(format!("arity: {},", key.arity));
        fields.line(format!("dynamic: {},", predicate.dynamic));
        fields.line(id.map_or("code: None,".to_owned(), |&id| {
            format!("code: Some({}),", from_registers(&self.names[id], key.arity))
        }));
        if predicate.clauses.is_empty() {
            fields.line("clauses: \"\",");
        } else {
            fields.line("clauses: \"\\");
            predicate
                .clauses
                .iter()
                .for_each(|clause| fields.line(format!("    {}\\", sentence(&clause.to_term()))));
            fields.line("\",");
        }
        fields
    }
}
