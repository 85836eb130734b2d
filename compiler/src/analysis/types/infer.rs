//! One round of inference over the whole program.

use super::Type;
use super::boxed::{self, Boxing};
use super::declared::Declarations;
use super::store::{Id, Node, Store};
use crate::analysis::{Call, CallGraph, Symbol, arithmetic};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Program};
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::ops::Range;

/// What a round knows of one clause.
#[derive(Clone, Default)]
pub(super) struct Typed {
    /// The types of its variables, which are consecutive nodes.
    pub variables: Range<Id>,
    sites: Range<usize>,
}

/// An `is` goal: the type of its result, its expression, the clause's first variable, its place.
type Evaluation<'a> = (Id, &'a Term, Id, Span);

pub(super) struct Inference<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    pub declarations: &'a Declarations,
    pub store: Store,
    /// Each undeclared constructor's class; its arguments' types are the nodes that follow.
    pub constructors: IndexMap<Symbol, Id, FxBuildHasher>,
    /// The class of each open declared type.
    pub open: IndexMap<usize, Id, FxBuildHasher>,
    /// The types of each predicate's arguments.
    pub signatures: Vec<Range<Id>>,
    pub clauses: Vec<Vec<Typed>>,
    /// For each site, the shape of a list or the type of a number.
    sites: Vec<(Id, bool)>,
    evaluations: Vec<Evaluation<'a>>,
    clashes: Vec<Span>,
    /// The first variable of the clause at hand.
    base: Id,
}

impl<'a> Inference<'a> {
    pub fn run(program: &'a Program, graph: &'a CallGraph, declared: &'a Declarations) -> Self {
        let mut store = Store::default();
        let signatures = program.predicates.keys().map(|key| vars(&mut store, key.arity)).collect();
        let mut inference = Inference {
            program,
            graph,
            declarations: declared,
            store,
            constructors: IndexMap::default(),
            open: IndexMap::default(),
            signatures,
            clauses: vec![Vec::new(); program.predicates.len()],
            sites: Vec::new(),
            evaluations: Vec::new(),
            clashes: Vec::new(),
            base: 0,
        };
        for &predicate in graph.components().iter().flatten() {
            let clauses = program.predicates[predicate].clauses.iter();
            inference.clauses[predicate] =
                clauses.map(|c| inference.clause(predicate, c)).collect();
        }
        inference.settle_numbers();
        inference
    }

    /// The clauses with sites to box, and for each of their sites whether to box it.
    pub fn sites(&mut self, boxing: Boxing) -> Vec<(usize, usize, Vec<bool>)> {
        let boxed = self.sites.iter().map(|&(site, is_list)| match self.store.get(site) {
            _ if is_list && boxing.all_lists => true,
            Node::Shape { boxed } => boxed,
            Node::Number(_) => boxing.all_numbers,
            _ => true,
        });
        let boxed: Vec<bool> = boxed.collect();
        let mut found = Vec::new();
        for (predicate, clauses) in self.clauses.iter().enumerate() {
            for (clause, typed) in clauses.iter().enumerate() {
                let own = &boxed[typed.sites.clone()];
                found.extend(own.contains(&true).then(|| (predicate, clause, own.to_vec())));
            }
        }
        found
    }

    /// The clashes, which with nothing left to box are conflicts with a declaration.
    pub fn mismatches(&self) -> Vec<Diagnostic> {
        let error = |&span: &Span| {
            Diagnostic::error("type-mismatch", "this does not fit the `:- type` declarations")
                .at(span, "a term here has a different type from its position")
                .help("add the missing constructor to the declaration, or remove the declaration")
        };
        self.clashes.iter().map(error).collect()
    }

    fn clause(&mut self, predicate: usize, clause: &'a Clause) -> Typed {
        let variables = vars(&mut self.store, clause.variables.count());
        let first_site = self.sites.len();
        self.base = variables.start;
        for (argument, ty) in clause.head.args().iter().zip(self.signatures[predicate].clone()) {
            self.term(argument, ty);
        }
        self.note_clash(clause.span);
        for (call, span) in clause.body.calls() {
            self.call(predicate, call, span);
            self.note_clash(span);
        }
        Typed { variables, sites: first_site..self.sites.len() }
    }

    fn note_clash(&mut self, span: Span) {
        if std::mem::take(&mut self.store.clashed) {
            self.clashes.push(span);
        }
    }

    fn call(&mut self, caller: usize, call: &'a Term, span: Span) {
        match Call::of(self.program, call) {
            Call::User(callee, args) => {
                let recursive = self.graph.component_of(callee) == self.graph.component_of(caller);
                let mut copies = FxHashMap::default();
                for (argument, ty) in args.iter().zip(self.signatures[callee].clone()) {
                    let ty = if recursive { ty } else { self.store.instantiate(ty, &mut copies) };
                    self.term(argument, ty);
                }
            }
            Call::Unify(left, right)
            | Call::Differ(left, right)
            | Call::Identical(left, right, _) => {
                let ty = self.fresh(left);
                self.term(right, ty);
            }
            Call::Is(result, expression) => {
                let ty = self.fresh(result);
                self.expression(expression);
                if boxed::boxes_value(expression) {
                    let class = self.constructor(Symbol::Functor(boxed::INT.into(), 1));
                    self.store.unify(ty, class);
                } else {
                    self.number(ty, None);
                    self.evaluations.push((ty, expression, self.base, span));
                }
            }
            Call::Compare(_, left, right) => {
                [left, right].into_iter().for_each(|e| self.expression(e))
            }
            Call::FindAll(template, goal, list) => {
                let element = self.fresh(template);
                self.call(caller, goal, span);
                let ty = self.fresh(list);
                self.collect(call, element, ty);
            }
            Call::Other => call.args().iter().for_each(|argument| _ = self.fresh(argument)),
        }
    }

    /// Makes `list` the type of the lists of `element` that a `findall` returns.
    fn collect(&mut self, call: &Term, element: Id, list: Id) {
        if call.name().is_some_and(|name| name == boxed::FIND_ALL) {
            let nil = self.constructor(Symbol::Functor(boxed::NIL.into(), 0));
            let cons = self.constructor(Symbol::Functor(boxed::CONS.into(), 2));
            for (a, b) in [(list, nil), (list, cons), (element, cons + 1), (list, cons + 2)] {
                self.store.unify(a, b);
            }
        } else {
            let own = self.list(list);
            self.store.unify(own, element);
        }
    }

    fn expression(&mut self, expression: &Term) {
        let mut pending = vec![expression];
        while let Some(term) = pending.pop() {
            match (term, term.functor()) {
                (Term::Var(var), _) => self.number(self.base + var.index(), None),
                (_, Some((boxed::VALUE, [inner]))) => {
                    let class = self.constructor(Symbol::Functor(boxed::INT.into(), 1));
                    self.term(inner, class);
                }
                _ => pending.extend(term.args().iter().rev()),
            }
        }
    }

    fn fresh(&mut self, term: &Term) -> Id {
        let ty = self.store.var();
        self.term(term, ty);
        ty
    }

    fn term(&mut self, term: &Term, ty: Id) {
        let mut pending = SmallVec::<[(&Term, Id); 8]>::new();
        let mut next = Some((term, ty));
        while let Some((term, ty)) = next.take().or_else(|| pending.pop()) {
            match term {
                Term::Var(var) => self.store.unify(self.base + var.index(), ty),
                _ if term.is_number() => self.number(ty, Some(matches!(term, Term::Float(_)))),
                _ if boxed::is_site(term) => {
                    let element = self.list(ty);
                    pending.extend(term.args().iter().zip([element, ty]).rev());
                }
                _ => {
                    let Some(symbol) = Symbol::of(term) else { continue };
                    if let Some(&place) = self.declarations.constructors.get(&symbol) {
                        let fields = self.declared(place, ty);
                        pending.extend(term.args().iter().zip(fields).rev());
                    } else {
                        let class = self.constructor(symbol);
                        self.store.unify(class, ty);
                        let fields = class + 1..class + 1 + term.args().len();
                        pending.extend(term.args().iter().zip(fields).rev());
                    }
                }
            }
        }
    }

    fn number(&mut self, ty: Id, float: Option<bool>) {
        let number = self.store.add(Node::Number(float));
        self.store.unify(number, ty);
        self.sites.push((number, false));
    }

    /// Makes `ty` a list, and returns the type of its elements.
    fn list(&mut self, ty: Id) -> Id {
        if let Node::List { element, shape } = self.store.get(ty) {
            self.sites.push((shape, true));
            return element;
        }
        let element = self.store.var();
        let list = self.store.list(element);
        self.list(list);
        self.store.unify(list, ty);
        element
    }

    fn constructor(&mut self, symbol: Symbol) -> Id {
        let is_int = matches!(&symbol, Symbol::Functor(name, 1) if name == boxed::INT);
        let field = if is_int { Node::Number(Some(false)) } else { Node::Var { global: true } };
        let arity = symbol.arity();
        *self.constructors.entry(symbol).or_insert_with(|| {
            let class = self.store.add(Node::Class);
            (0..arity).for_each(|_| _ = self.store.add(field.clone()));
            class
        })
    }

    /// Makes `ty` an instance of a declared constructor's type, and returns its fields' types.
    fn declared(&mut self, (data, number): (usize, usize), ty: Id) -> Vec<Id> {
        let declaration = &self.declarations.data[data];
        let parameters: Vec<Id> = vars(&mut self.store, declaration.parameters).collect();
        let instance = self.store.add(Node::Declared(data, parameters.as_slice().into()));
        self.store.unify(instance, ty);
        declaration.constructors[number].1.iter().map(|f| self.node(f, &parameters)).collect()
    }

    fn node(&mut self, ty: &Type, parameters: &[Id]) -> Id {
        match ty {
            Type::Var(n) => parameters[*n],
            Type::Int | Type::Float => self.store.add(Node::Number(Some(*ty == Type::Float))),
            Type::List(element) => {
                let element = self.node(element, parameters);
                self.store.list(element)
            }
            Type::Data(data, _) if self.declarations.data[*data].constructors.is_empty() => {
                *self.open.entry(*data).or_insert_with(|| self.store.add(Node::Class))
            }
            Type::Data(data, args) => {
                let args = args.iter().map(|arg| self.node(arg, parameters)).collect();
                self.store.add(Node::Declared(*data, args))
            }
        }
    }

    /// Gives each `is` the type of its expression. Floats spread first; the rest are integers.
    fn settle_numbers(&mut self) {
        let mut open = std::mem::take(&mut self.evaluations);
        let divides =
            |e: &Evaluation| e.1.subterms().any(|term| term.name().is_some_and(|name| name == "/"));
        let dividing: Vec<Evaluation> = open.iter().copied().filter(divides).collect();
        loop {
            let before = open.len();
            open.retain(|&(ty, expression, base, span)| {
                let holds_float = |var: Var| {
                    matches!(self.store.peek(base + var.index()), Node::Number(Some(true)))
                };
                let float = arithmetic::is_float(expression, &holds_float);
                if float {
                    self.assign(ty, true, span);
                }
                !float
            });
            if open.len() == before && !self.spread_floats_back(&open, &dividing) {
                break;
            }
        }
        open.into_iter().for_each(|(ty, _, _, span)| self.assign(ty, false, span));
    }

    /// Where a result must be a float, or else where there is a division, makes floats of the
    /// operands that nothing else decides. Says whether there were any.
    fn spread_floats_back(&mut self, open: &[Evaluation], dividing: &[Evaluation]) -> bool {
        let is_float = |ty| matches!(self.store.peek(ty), Node::Number(Some(true)));
        let mut wanted: Vec<Evaluation> = open.iter().copied().filter(|e| is_float(e.0)).collect();
        for &(ty, expression, base, span) in dividing {
            let holds_float = |var: Var| is_float(base + var.index());
            for term in expression.subterms() {
                if let Some(("/", operands @ [_, _])) = term.functor()
                    && !operands.iter().any(|operand| arithmetic::is_float(operand, &holds_float))
                {
                    wanted.extend(operands.iter().map(|operand| (ty, operand, base, span)));
                }
            }
        }
        if wanted.is_empty() {
            return false;
        }
        let integral = self.integral_results(open);
        wanted.into_iter().any(|evaluation| {
            let operands = self.undecided(evaluation, &integral);
            operands.iter().for_each(|&operand| self.assign(operand, true, evaluation.3));
            !operands.is_empty()
        })
    }

    /// The types of the results that no choice of an undecided operand can make floats.
    fn integral_results(&mut self, open: &[Evaluation]) -> FxHashSet<Id> {
        let mut integral = FxHashSet::default();
        loop {
            let before = integral.len();
            for &evaluation in open {
                if self.undecided(evaluation, &integral).is_empty() {
                    integral.insert(self.store.find(evaluation.0));
                }
            }
            if integral.len() == before {
                return integral;
            }
        }
    }

    /// The types of the operands that could still make the expression a float.
    fn undecided(&mut self, evaluation: Evaluation, integral: &FxHashSet<Id>) -> Vec<Id> {
        let (_, expression, base, _) = evaluation;
        let vars = arithmetic::deciding_variables(expression).into_iter();
        let mut types: Vec<Id> = vars.map(|var| self.store.find(base + var.index())).collect();
        types.retain(|ty| {
            matches!(self.store.peek(*ty), Node::Number(None)) && !integral.contains(ty)
        });
        types
    }

    fn assign(&mut self, ty: Id, float: bool, span: Span) {
        let number = self.store.add(Node::Number(Some(float)));
        self.store.unify(number, ty);
        self.note_clash(span);
    }
}

fn vars(store: &mut Store, count: usize) -> Range<Id> {
    let start = store.var() + 1;
    (0..count).for_each(|_| _ = store.var());
    start..start + count
}
