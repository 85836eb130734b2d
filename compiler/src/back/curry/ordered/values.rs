//! Values in the program's own types, and as the support type `Term`.

use super::{Builder, Shared};
use crate::analysis::types::{Type, boxed};
use crate::back::curry::syntax::{apply, list, nil, string, word};
use crate::ir::functional::{Expr, Kind, Rule};
use crate::ir::logic::Symbol;
use crate::ir::typed::{self, Test};
use crate::passes::functional::arithmetic::comparison_name;
use crate::passes::typed::unboxed;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// The `Term` with the root of `term`, and these arguments.
pub fn constructed(term: &Term, mut args: Vec<Expr>) -> Expr {
    let number = || Expr::leaf(Kind::Number(term.clone()));
    match (term, term.name()) {
        (Term::Float(_), _) => apply("Real", [number()]),
        (Term::Str(text), _) => apply("Text", [string(text)]),
        _ if term.is_number() => apply("Integer", [number()]),
        _ if term.is_nil() => word("Empty"),
        _ if term.as_cons().is_some() => apply("Cell", args),
        (_, Some(name)) if name == boxed::INT => apply("Integer", args.pop()),
        (_, Some(name)) if name == boxed::FLOAT => apply("Real", args.pop()),
        (_, name) if args.is_empty() => apply("Atom", [string(name.map_or("", |name| name))]),
        (_, name) => apply("Struct", [string(name.map_or("", |name| name)), list(args)]),
    }
}

/// The root of a value as Prolog has it. A box for any number stays.
fn root(symbol: &Symbol) -> Term {
    let term = symbol.apply((0..symbol.arity() as u32).map(Term::var));
    if term.name().is_some_and(|name| name == boxed::INT || name == boxed::FLOAT) {
        term
    } else {
        unboxed(&term)
    }
}

impl Shared<'_> {
    pub fn is_universal(&self, ty: &Type) -> bool {
        matches!(self.ordered.in_plan(ty), Type::Data(data, _) if data == self.ordered.universal)
    }

    /// Asks for the instances of `ToTerm` that a value of this type needs.
    fn convert(&mut self, ty: &Type) {
        let ty = self.ordered.in_plan(ty);
        let data =
            ty.all().filter_map(|ty| if let Type::Data(data, _) = ty { Some(*data) } else { None });
        self.converted.extend(data.filter(|data| *data != self.ordered.universal));
    }

    /// `value`, which has this type, as a `Term`.
    pub fn termed(&mut self, value: Expr, ty: &Type) -> Expr {
        self.convert(ty);
        match ty {
            Type::Int => apply("Integer", [value]),
            Type::Float => apply("Real", [value]),
            _ if self.is_universal(ty) => value,
            _ => apply("toTerm", [value]),
        }
    }

    pub fn instances(&mut self) -> Vec<(usize, Vec<Rule>)> {
        let mut instances = Vec::new();
        while let Some(&data) = self.converted.get_index(instances.len()) {
            let own = self.plan.types.data[data].own_constructors();
            instances.push((
                data,
                own.map(|(symbol, fields)| self.conversion(symbol, fields)).collect(),
            ));
        }
        instances.sort_by_key(|(data, _)| *data);
        instances
    }

    /// The rule of `toTerm` for one constructor.
    fn conversion(&mut self, symbol: &Symbol, fields: &[Type]) -> Rule {
        let (root, variable) = (root(symbol), |local| Expr::leaf(Kind::Var(local)));
        let is_box = root.name().is_some_and(|name| name.starts_with(boxed::MARK));
        let part =
            |(local, ty)| if is_box { variable(local) } else { self.termed(variable(local), ty) };
        let body = constructed(&root, fields.iter().enumerate().map(part).collect());
        let pattern = Expr::new(Kind::Constructor(symbol.clone()), (0..fields.len()).map(variable));
        Rule {
            patterns: vec![pattern],
            body,
            locals: vec![None; fields.len()],
            comments: Vec::new(),
        }
    }
}

impl Builder<'_, '_> {
    pub fn local(&self, var: Var) -> Expr {
        Expr::leaf(Kind::Var(self.variables[&var]))
    }

    /// `value`, with the type of `slot` spelled out if nothing else decides it.
    fn settled(&self, value: Expr, slot: Var) -> Expr {
        let ty = self.function.type_of(slot);
        match self.function.defaulted.contains(&slot) && ty.variables().next().is_none() {
            true => Expr::new(Kind::Typed(self.shared.type_text(ty, false, false)), [value]),
            false => value,
        }
    }

    pub fn value(&mut self, term: &Term) -> Expr {
        if let Some(var) = term.as_var() {
            return self.local(var);
        }
        let args = term.args().iter().map(|arg| deep(|| self.value(arg))).collect();
        self.constructor(term, args)
    }

    /// A value or a pattern with the root of `term`.
    pub fn constructor(&self, term: &Term, args: Vec<Expr>) -> Expr {
        let Some(symbol) = Symbol::of(term).filter(|_| !term.is_number()) else {
            return Expr::leaf(Kind::Number(term.clone()));
        };
        match self.shared.ordered.module.types.constructors.get(&symbol) {
            Some(&(data, _)) if self.shared.is_universal(&Type::Data(data, Vec::new())) => {
                constructed(&root(&symbol), args)
            }
            None if term.name().is_some_and(|name| name.starts_with(boxed::MARK)) => {
                constructed(term, args)
            }
            _ => Expr::new(Kind::Constructor(symbol), args),
        }
    }

    /// A template as a `Term`.
    pub fn term(&mut self, template: &Term) -> Expr {
        fn built(builder: &mut Builder, term: &Term) -> Expr {
            let Some(var) = term.as_var() else {
                return constructed(
                    term,
                    term.args().iter().map(|arg| deep(|| built(builder, arg))).collect(),
                );
            };
            let value = builder.settled(builder.local(var), var);
            builder.shared.termed(value, builder.function.type_of(var))
        }
        built(self, &unboxed(template))
    }

    pub fn test(&mut self, test: &Test) -> Expr {
        match test {
            Test::Same(a, b, slot) => {
                let first = self.value(a);
                apply("==", [self.settled(first, *slot), self.value(b)])
            }
            Test::Order(accepts, a, b, slot) => {
                let name = comparison_name(*accepts);
                match orders_as_prolog(self.function.type_of(*slot))
                    && !self.function.defaulted.contains(slot)
                {
                    true => apply(name, [a, b].map(|side| self.value(side))),
                    false => apply("in order", [apply(name, [a, b].map(|side| self.term(side)))]),
                }
            }
            Test::Compare(accepts, a, b, _) => self.comparison(*accepts, a, b),
            Test::Is(kind, term, _) => {
                let name = match kind {
                    typed::Kind::Integer => "isInteger",
                    typed::Kind::Float => "isFloat",
                    typed::Kind::Atom => "isAtom",
                    typed::Kind::String => "isString",
                    typed::Kind::Compound => "isCompound",
                    typed::Kind::List => "isList",
                };
                apply(name, [self.term(term)])
            }
        }
    }

    pub fn call(&mut self, callee: usize, args: &[Term], slots: &[Var], results: &[Var]) -> Expr {
        let called = &self.shared.ordered.module.functions[callee];
        let needs = &self.shared.classes.each_ref().map(|needs| needs[callee].clone());
        let given = self.function.instantiation(called, slots, results);
        given
            .iter()
            .zip(&needs[1])
            .filter(|pair| *pair.1)
            .for_each(|(ty, _)| self.shared.convert(ty));
        let is_constrained = needs.iter().flatten().any(|is_needed| *is_needed);
        let mut argument = |(arg, &slot): (&Term, &Var)| {
            let value = self.value(arg);
            if is_constrained { self.settled(value, slot) } else { value }
        };
        let args: Vec<Expr> = args.iter().zip(slots).map(&mut argument).collect();
        if let Some(call) = from_prelude(called, &args) {
            return call;
        }
        if let Some(same) = self.shared.ordered.narrowing_function(callee, self.shared.plan) {
            return Expr::new(Kind::Call(same), args);
        }
        self.shared.wanted.insert(callee);
        Expr::new(Kind::Call(self.shared.callee(callee)), args)
    }
}

/// Whether Curry's own order on a type is the standard order.
fn orders_as_prolog(ty: &Type) -> bool {
    ty.all().all(|part| matches!(part, Type::Int | Type::Float | Type::List(_)))
}

/// A call of a library predicate, if the Prelude has the same function.
fn from_prelude(called: &typed::Function, args: &[Expr]) -> Option<Expr> {
    let is_native = called.signature().all(|ty| !matches!(ty, Type::Data(..)));
    let signs = called.mode.signs().filter(|_| called.mode.predefined && is_native)?;
    let own = |at: usize| args[at].clone();
    let (is_many, fails) = (called.shape.is_many(), called.shape.can_fail);
    Some(match (called.mode.key.name.as_str(), signs.as_str()) {
        ("member", "-+") if is_many => own(0),
        ("$between", "++-") if is_many => apply("..", [own(0), own(1)]),
        ("memberchk", "++") if !is_many => apply("elem", [own(0), own(1)]),
        _ if is_many || fails => return None,
        ("append", "++-") if args[1] == nil() => own(0),
        ("append", "++-") => apply("++", [own(0), own(1)]),
        ("$reverse", "++-") if args[1] == nil() => apply("reverse", [own(0)]),
        ("$concat", "+-") => apply("concat", [own(0)]),
        ("$length", "++-") if args[1].kind == Kind::Number(Term::Int(0)) => {
            apply("length", [own(0)])
        }
        _ => return None,
    })
}
