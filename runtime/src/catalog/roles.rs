//! What an argument is to its predicate, as `meta_predicate/1` declares it.

use crate::syntax::Term;

/// The role of one argument. All but `Plain` depend on the caller's module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Data.
    Plain,
    /// A goal that is called with this many more arguments.
    Goal(usize),
    /// `^`: a goal that may follow `Var^`.
    Existential,
    /// `//`: the body of a grammar rule.
    Grammar,
    /// `:`: any other term that is read in a module.
    Module,
    /// A clause or head that is added to or removed from the database.
    Clause,
    /// A head whose clauses are looked at.
    Head,
    /// `Name/Arity`, or several.
    Indicator,
}

impl Role {
    /// The role that a mark stands for. Only the library writes the last three.
    pub fn from_mark(mark: &str) -> Role {
        match mark {
            "^" => Role::Existential,
            "//" => Role::Grammar,
            ":" => Role::Module,
            "$clause" => Role::Clause,
            "$head" => Role::Head,
            "$indicator" => Role::Indicator,
            _ => mark.parse().ok().filter(|extra| *extra <= 10).map_or(Role::Plain, Role::Goal),
        }
    }

    /// The roles that a head such as `maplist(1, ?)` declares.
    pub fn of_arguments(head: &Term) -> Vec<Role> {
        let role = |mark: &Term| match mark {
            Term::Int(extra @ 0..=9) => Role::Goal(*extra as usize),
            Term::Atom(mark) if !mark.starts_with(|c: char| c.is_ascii_digit()) => {
                Role::from_mark(mark)
            }
            _ => Role::Plain,
        };
        head.args().iter().map(role).collect()
    }

    /// The head that declares these roles.
    pub fn declaration(name: &str, roles: &[Role]) -> Term {
        let mark = |role: &Role| match role {
            Role::Plain => Term::atom("?"),
            Role::Goal(extra) => Term::Int(*extra as i64),
            Role::Existential => Term::atom("^"),
            Role::Grammar => Term::atom("//"),
            Role::Module | Role::Clause | Role::Head | Role::Indicator => Term::atom(":"),
        };
        Term::compound(name, roles.iter().map(mark))
    }
}
