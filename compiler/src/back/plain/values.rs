//! Values as Rust expressions: when to move, borrow or clone.

use super::layout::Form;
use super::printer::Printer;
use crate::analysis::types::Type;
use crate::back::rust_text::code::{commas, tuple};
use crate::ir::logic::Symbol;
use crate::ir::typed::Body;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// What a Rust variable holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Holding {
    #[default]
    Value,
    /// `&T`.
    Reference,
    /// `&Rc<T>`.
    Shared,
    /// `&mut T`, for a parameter that is updated in place.
    Place,
}

#[derive(Clone, Copy, Default)]
pub struct Local {
    pub holding: Holding,
    /// The local that it borrows from.
    pub parent: Option<Var>,
    /// How many closures and loops it is declared in.
    pub depth: usize,
    pub is_used: bool,
}

pub fn number(term: &Term) -> String {
    match term {
        Term::Float(value) => format!("{value:?}"),
        _ => term.to_string(),
    }
}

impl Printer<'_, '_> {
    pub fn name(&mut self, local: Var) -> String {
        self.state[local.index()].is_used = true;
        self.locals.of(local)
    }

    pub fn declare(&mut self, local: Var, holding: Holding, parent: Option<Var>) {
        self.state[local.index()] = Local { holding, parent, depth: self.depth, is_used: false };
    }

    /// The local's name in a pattern, once what follows is printed.
    pub fn binder(&mut self, local: Var) -> String {
        if self.state[local.index()].is_used { self.locals.of(local) } else { "_".into() }
    }

    pub fn binders(&mut self, locals: &[Var]) -> String {
        tuple(&locals.iter().map(|&local| self.binder(local)).collect::<Vec<_>>())
    }

    pub fn is_copy(&self, local: Var) -> bool {
        self.layout.is_copy(self.function.type_of(local))
    }

    /// Whether `local` is `owner`, or borrows from it.
    pub fn depends(&self, mut local: Var, owner: Var) -> bool {
        while let Some(parent) = self.state[local.index()].parent.filter(|_| local != owner) {
            local = parent;
        }
        local == owner
    }

    /// Lets each local of `terms` be moved that nothing else needs, there or in `later`.
    pub fn allow_moves<'t>(&mut self, terms: impl Iterator<Item = &'t Term>, later: &[&Body]) {
        let read: Vec<Var> = terms.flat_map(Term::vars).collect();
        let is_candidate = |local: &&Var| {
            self.state[local.index()].holding == Holding::Value
                && self.state[local.index()].depth == self.depth
                && !self.is_copy(**local)
        };
        let is_last = |local: &&Var| {
            let after = later
                .iter()
                .flat_map(|body| body.nodes())
                .flat_map(Body::reads)
                .chain(self.pending.iter().copied());
            read.iter()
                .copied()
                .chain(after)
                .filter(|other| self.depends(*other, **local))
                .nth(1)
                .is_none()
        };
        self.movable = read.iter().filter(is_candidate).filter(is_last).copied().collect();
    }

    /// The local as a place, for comparing or for arithmetic.
    pub fn place(&mut self, local: Var) -> String {
        let stars = match self.state[local.index()].holding {
            Holding::Value => "",
            Holding::Reference | Holding::Place => "*",
            Holding::Shared => "**",
        };
        format!("{stars}{}", self.name(local))
    }

    /// The term by value.
    pub fn owned(&mut self, term: &Term) -> String {
        let Some(local) = term.as_var() else { return deep(|| self.construction(term)) };
        match self.state[local.index()].holding {
            _ if self.is_copy(local) || self.movable.contains(&local) => self.place(local),
            Holding::Shared => format!("(**{}).clone()", self.name(local)),
            _ => format!("{}.clone()", self.name(local)),
        }
    }

    /// The term as a reference of exactly its type.
    pub fn reference(&mut self, term: &Term) -> String {
        match term.as_var() {
            Some(local) if self.state[local.index()].holding == Holding::Reference => {
                self.name(local)
            }
            Some(local) => format!("&{}", self.place(local)),
            None => format!("&{}", self.owned(term)),
        }
    }

    /// The term for a parameter that is a reference to `wanted`.
    pub fn borrowed(&mut self, term: &Term, wanted: &Type) -> String {
        match term.as_var() {
            Some(local)
                if self.state[local.index()].holding != Holding::Value
                    && !matches!(wanted, Type::Var(_)) =>
            {
                self.name(local)
            }
            _ => self.reference(term),
        }
    }

    /// The term for a field, which may be behind an `Rc`.
    pub fn field(&mut self, term: &Term, is_shared: bool) -> String {
        match term.as_var() {
            Some(local) if is_shared && self.state[local.index()].holding == Holding::Shared => {
                format!("Rc::clone({})", self.name(local))
            }
            _ if is_shared => format!("Rc::new({})", self.owned(term)),
            _ => self.owned(term),
        }
    }

    fn construction(&mut self, term: &Term) -> String {
        let Some(root) = Symbol::of(term).filter(|_| !term.is_number()) else {
            return number(term);
        };
        let constructor = self.layout.constructor(&root);
        if constructor.form == Form::Peano {
            let (count, base) = (term.subterms().count() - 1, term.vars().next());
            let value =
                base.map_or(count.to_string(), |base| format!("{}.0 + {count}", self.name(base)));
            return format!("{}({value})", constructor.path);
        }
        if let Some((head, tail)) = term.as_cons() {
            match term.as_list() {
                Some(items) if items.len() > 1 => {
                    return format!(
                        "List::from_iter([{}])",
                        commas(items.into_iter().map(|item| self.owned(item)))
                    );
                }
                _ if tail
                    .as_var()
                    .is_some_and(|rest| self.state[rest.index()].holding == Holding::Shared) => {}
                _ => return format!("List::cons({}, {})", self.owned(head), self.owned(tail)),
            }
        }
        let fields: Vec<String> = term
            .args()
            .iter()
            .zip(&constructor.shared)
            .map(|(arg, shared)| self.field(arg, *shared))
            .collect();
        if fields.is_empty() {
            constructor.path
        } else {
            format!("{}({})", constructor.path, commas(fields))
        }
    }

    pub fn all_owned(&mut self, values: &[Term]) -> String {
        tuple(&values.iter().map(|value| self.owned(value)).collect::<Vec<_>>())
    }

    pub fn type_of_all(&self, locals: &[Var]) -> String {
        tuple(
            &locals
                .iter()
                .map(|&local| self.layout.text(self.function.type_of(local)))
                .collect::<Vec<_>>(),
        )
    }
}
