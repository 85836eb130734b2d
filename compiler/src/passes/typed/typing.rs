//! Types for the functions, from the one type inference.
//!
//! Each function is handed over as a clause with one goal for each place that has a term.
//! Inference boxes lists and numbers in those goals, and the terms are then read back.
//!
//! ```text
//! match xs with [y|ys]: each z of f(+, -)(ys): yield [z]
//! f(Xs, R) :- Xs = [Y|Ys], Slot = Ys, f(Slot, Z), R = [Z].
//! ```
//!
//! What is made from text, or is a number of either kind, has the *universal* type: the data type
//! with the constructor [`boxed::ANY`]. Whatever meets it becomes part of it.

use super::numbers::{Number, Numbers};
use crate::analysis::CallGraph;
use crate::analysis::types::{self, Type, Types, boxed};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program, Variables};
use crate::ir::logic::Symbol;
use crate::ir::typed::{Body, Function, Kind, Primitive, Source, Test};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::FxHashMap;

/// Who will call the functions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum World {
    /// Only the goal, or callers with the program's own types.
    Closed,
    /// Anyone, so that what a type test looks at may be any term.
    Open,
}

/// What the functions are typed with.
#[derive(Clone, Copy)]
pub struct Typing<'a> {
    /// Type declarations, and predicates that share their data types with the functions.
    pub host: &'a Program,
    pub world: World,
    /// Whether all constructors belong to the universal type.
    pub is_universal: bool,
    /// Whether `-` may have a type of its own for each pair of parts.
    pub has_pairs: bool,
}

/// The functions, the types, the universal type, and the host with its terms boxed.
type Inferred = (Vec<Function>, Types, Option<usize>, Program);

/// What earlier rounds have found out about a function.
#[derive(Clone, Default, PartialEq)]
struct Findings {
    /// The kinds of the results of arithmetic, as far as they are settled.
    numbers: FxHashMap<Var, Number>,
    /// Goals that make locals universal.
    forced: Vec<Term>,
}

fn any() -> Term {
    Term::atom(boxed::ANY)
}

fn equation(left: Term, right: Term) -> Term {
    Term::compound("=", [left, right])
}

fn name(id: usize) -> String {
    format!("{}function{id}", boxed::MARK)
}

impl Typing<'_> {
    pub(super) fn infer(self, functions: Vec<Function>) -> Result<Inferred, Vec<Diagnostic>> {
        // A pair has the types of its own parts, unless `-` also meets other constructors.
        let mut paired = self.host.clone();
        paired.types.push(types::pair_declaration());
        let has_pair =
            |term: &Term| term.subterms().any(|part| matches!(part.functor(), Some(("-", [_, _]))));
        let mut uses_pairs = false;
        for mut function in functions.clone() {
            Sites { world: self.world, findings: &Findings::default() }.function(
                &mut function,
                &mut |goal| {
                    uses_pairs |= goal.name().is_some_and(|name| name == "=") && has_pair(&goal);
                    goal
                },
            );
        }
        let with_pairs = (uses_pairs && self.has_pairs)
            .then(|| Typing { host: &paired, ..self }.settle(functions.clone()).ok());
        with_pairs.flatten().map_or_else(|| self.settle(functions), Ok)
    }

    /// Infers again and again, until the numbers and the universal type are settled.
    fn settle(self, mut functions: Vec<Function>) -> Result<Inferred, Vec<Diagnostic>> {
        let (mut findings, mut closure) = (vec![Findings::default(); functions.len()], Vec::new());
        let (first, mut floor) = (self.host.predicates.len(), Number::Float);
        loop {
            let program = self.skeleton(&mut functions, &findings, &closure);
            let (mut program, types, locals) =
                types::infer_locals(&program, &CallGraph::new(&program), first)?;
            let universal =
                types.constructors.get(&Symbol::Functor(boxed::ANY.into(), 0)).map(|place| place.0);
            let mut typed = functions.clone();
            let (before, known) = (findings.clone(), closure.len());
            for ((function, findings), (id, locals)) in
                typed.iter_mut().zip(&mut findings).zip(locals.into_iter().enumerate())
            {
                let mut goals = program.predicates[first + id].clauses[0]
                    .body
                    .calls()
                    .map(|(goal, _)| goal.clone());
                Sites { world: self.world, findings }
                    .function(function, &mut |own| goals.next().unwrap_or(own));
                function.types = locals;
                review(function, &types, universal, floor, findings);
            }
            self.close(&types, universal, &mut closure);
            if before != findings || known != closure.len() {
                continue;
            }
            // Floats have spread as far as they will, so what is left is an integer or either kind.
            if std::mem::replace(&mut floor, Number::Int) == Number::Int
                || !typed.iter().any(has_arithmetic)
            {
                typed.iter_mut().for_each(|function| finish(function, &types, universal));
                program.predicates.truncate(first);
                return Ok((typed, types, universal, program));
            }
        }
    }

    fn skeleton(
        self,
        functions: &mut [Function],
        findings: &[Findings],
        closure: &[Term],
    ) -> Program {
        let mut program = self.host.clone();
        let mut add = |head: Term, goals: Vec<Term>, names, span| {
            let (key, body) = (
                PredicateKey::of(&head),
                Goal::and(goals.into_iter().map(|goal| Goal::call(goal, span)), span),
            );
            let clauses = vec![Clause {
                head,
                body,
                variables: Variables { names },
                span,
                comments: Vec::new(),
            }];
            program
                .predicates
                .extend(key.map(|key| (key, Predicate { clauses, span, ..Predicate::default() })));
        };
        for (id, (function, findings)) in functions.iter_mut().zip(findings).enumerate() {
            let mut goals = Vec::new();
            Sites { world: self.world, findings }.function(function, &mut |goal| {
                goals.push(goal.clone());
                goal
            });
            goals.extend(findings.forced.iter().cloned());
            let args = function.parameters.iter().chain(&function.results).copied().map(Term::Var);
            add(
                Term::compound(name(id), args),
                goals,
                vec![None; function.names.len()],
                function.span,
            );
        }
        add(Term::atom(name(functions.len())), closure.to_vec(), Vec::new(), Span::default());
        program
    }

    /// Adds goals by which the arguments of the universal type's constructors have that type.
    fn close(self, types: &Types, universal: Option<usize>, closure: &mut Vec<Term>) {
        let own = types
            .data
            .iter()
            .enumerate()
            .filter(|(data, _)| self.is_universal || Some(*data) == universal);
        for (symbol, _) in own.flat_map(|(_, data)| &data.constructors) {
            let goal = equation(any(), symbol.apply((0..symbol.arity()).map(|_| any())));
            let goal = if is_named(symbol, boxed::INT) {
                equation(any(), symbol.apply([Term::Int(0)]))
            } else {
                goal
            };
            closure.extend((!closure.contains(&goal)).then_some(goal));
        }
    }
}

fn is_named(symbol: &Symbol, wanted: &str) -> bool {
    matches!(symbol, Symbol::Functor(name, _) if name == wanted)
}

fn has_arithmetic(function: &Function) -> bool {
    function.body.nodes().any(|node| matches!(node.source(), Some((Source::Evaluate(..), _))))
}

/// Settles the kinds of results from `floor` up, and forces what cannot be boxed to be universal.
fn review(
    function: &Function,
    types: &Types,
    universal: Option<usize>,
    floor: Number,
    findings: &mut Findings,
) {
    let is_own = |ty: &Type| matches!(ty, Type::Data(data, _) if Some(*data) != universal);
    for (source, results) in function.body.nodes().filter_map(Body::source) {
        let Some(&result) = results.first() else { continue };
        let forced = match (source, function.type_of(result)) {
            (Source::Evaluate(expression, _), ty) => {
                let kind = Numbers { types, locals: &function.types }.kind(expression);
                if kind == Number::Float || floor == Number::Int {
                    let known = findings.numbers.entry(result).or_insert(kind);
                    *known = if *known == kind { kind } else { Number::Either };
                }
                (kind == Number::Float && is_own(ty)).then(any)
            }
            (Source::Primitive(..), Type::List(element)) if is_own(element) => {
                Some(Term::list([any()]))
            }
            (Source::Primitive(..), ty) if is_own(ty) => Some(any()),
            _ => None,
        };
        let goal = forced.map(|term| equation(Term::Var(result), term));
        findings.forced.extend(goal.filter(|goal| !findings.forced.contains(goal)));
    }
}

/// Shows each place that has a term to `exchange`, as a goal, and takes its terms from the answer.
struct Sites<'a> {
    world: World,
    findings: &'a Findings,
}

type Exchange<'a> = dyn FnMut(Term) -> Term + 'a;

fn value(slot: Var, term: &mut Term, exchange: &mut Exchange) {
    *term = exchange(equation(Term::Var(slot), term.clone())).args()[1].clone();
}

fn number(expression: &mut Term, exchange: &mut Exchange) {
    *expression =
        exchange(Term::compound("=:=", [expression.clone(), Term::Int(0)])).args()[0].clone();
}

impl Sites<'_> {
    fn function(&self, function: &mut Function, exchange: &mut Exchange) {
        self.body(&mut function.body, &function.results, exchange);
    }

    fn body(&self, body: &mut Body, answer: &[Var], exchange: &mut Exchange) {
        match body {
            Body::Yield(values) => {
                values.iter_mut().zip(answer).for_each(|(term, slot)| value(*slot, term, exchange))
            }
            Body::Match { subject, cases, .. } => {
                cases.iter_mut().for_each(|case| value(*subject, &mut case.0, exchange))
            }
            Body::If(Test::Same(a, b, slot) | Test::Order(_, a, b, slot), _) => {
                [a, b].into_iter().for_each(|term| value(*slot, term, exchange))
            }
            Body::If(Test::Compare(_, a, b, _), _) => {
                [a, b].into_iter().for_each(|side| number(side, exchange))
            }
            Body::If(Test::Is(kind, term, _), _) if self.world == World::Open => match kind {
                Kind::Integer => number(&mut term.clone(), exchange),
                Kind::Float | Kind::List => {}
                _ => drop(exchange(equation(term.clone(), any()))),
            },
            Body::First { source, results, .. } | Body::Each { source, results, .. } => {
                self.source(source, results, exchange)
            }
            _ => {}
        }
        body.branches_mut()
            .into_iter()
            .for_each(|branch| deep(|| self.body(branch, answer, exchange)));
    }

    fn source(&self, source: &mut Source, results: &[Var], exchange: &mut Exchange) {
        let result = || Term::Var(results[0]);
        let is = |number: Term| Term::compound("is", [result(), number]);
        let goal = match source {
            Source::Call { callee, args, slots } => {
                args.iter_mut().zip(&*slots).for_each(|(term, slot)| value(*slot, term, exchange));
                Term::compound(name(*callee), slots.iter().chain(results).copied().map(Term::Var))
            }
            Source::Evaluate(expression, _) => {
                number(expression, exchange);
                match self.findings.numbers.get(&results[0]) {
                    None => return number(&mut result(), exchange),
                    Some(Number::Int) => is(Term::Int(0)),
                    Some(Number::Float) => is(Term::Float(0.0)),
                    Some(Number::Either) => equation(result(), any()),
                }
            }
            Source::Primitive(Primitive::Output(_) | Primitive::Halt, ..) => return,
            Source::Primitive(Primitive::Text(_), ..) => {
                equation(result(), Term::list([Term::Int(0)]))
            }
            Source::Primitive(Primitive::Parts, ..) => equation(result(), Term::list([any()])),
            Source::Primitive(Primitive::ReadCode, ..) => is(Term::Int(0)),
            Source::Primitive(..) => equation(result(), any()),
            Source::Block(body) => return self.body(body, results, exchange),
            Source::Collect(body, element) => {
                self.body(body, &[*element], exchange);
                equation(result(), Term::list([Term::Var(*element)]))
            }
            Source::Catch(bodies, ball, _) => {
                bodies.iter_mut().for_each(|body| self.body(body, results, exchange));
                equation(Term::Var(*ball), any())
            }
        };
        exchange(goal);
    }
}

/// Gives each number one form in its type, and each local a type that the signature explains.
fn finish(function: &mut Function, types: &Types, universal: Option<usize>) {
    let known = function.type_parameters();
    for (local, ty) in function.types.iter_mut().enumerate() {
        if ty.variables().any(|number| number >= known) {
            *ty = ty
                .substituted(&|number| if number < known { Type::Var(number) } else { Type::Int });
            function.defaulted.push(Var(local as u32));
        }
    }
    let holder =
        types.constructors.get(&Symbol::Functor(boxed::INT.into(), 1)).map(|place| place.0);
    let boxed_literal = |term: &Term| {
        let symbol = Symbol::of(term)?;
        let (number, data) = (boxed::number(&symbol)?, Some(types.constructors.get(&symbol)?.0));
        match number {
            Term::Float(_) => (data == universal).then_some((boxed::FLOAT, number, Type::Float)),
            _ => (data == universal || data == holder).then_some((boxed::INT, number, Type::Int)),
        }
    };
    fn rewritten(term: &Term, change: &impl Fn(&Term) -> Option<Term>) -> Term {
        match (change(term), term.name()) {
            (Some(new), _) => new,
            (None, Some(name)) => Term::compound(
                name.clone(),
                term.args().iter().map(|arg| deep(|| rewritten(arg, change))),
            ),
            (None, None) => term.clone(),
        }
    }
    let fold = |term: &mut Term| {
        *term = rewritten(term, &|part| {
            boxed_literal(part).map(|(name, number, _)| Term::compound(name, [number]))
        })
    };
    let mut body = std::mem::take(&mut function.body);
    body.update(&mut |node| match node {
        Body::Yield(values) => values.iter_mut().for_each(fold),
        Body::If(test, _) => test.terms_mut().into_iter().for_each(fold),
        Body::Match { subject, cases, .. } => {
            for (pattern, then) in cases {
                let Some((name, number, ty)) = boxed_literal(pattern) else { continue };
                let subject = function.add_local(*subject, ty);
                *pattern = Term::compound(name, [Term::Var(subject)]);
                *then = Body::Match {
                    subject,
                    cases: vec![(number, std::mem::take(then))],
                    default: Some(Box::default()),
                };
            }
        }
        Body::Each { source: Source::Evaluate(expression, _), results, then }
            if matches!(function.type_of(results[0]), Type::Data(..)) =>
        {
            let (name, ty) = match (Numbers { types, locals: &function.types }).kind(expression) {
                Number::Int => (boxed::INT, Type::Int),
                Number::Float => (boxed::FLOAT, Type::Float),
                Number::Either => return,
            };
            let bare = function.add_local(results[0], ty);
            let source =
                Source::Block(Box::new(Body::Yield(vec![Term::compound(name, [Term::Var(bare)])])));
            **then = Body::Each {
                source,
                results: std::mem::replace(results, vec![bare]),
                then: std::mem::take(then),
            };
        }
        _ => node.source_mut().into_iter().flat_map(Source::terms_mut).for_each(fold),
    });
    function.body = body;
}

/// A value as the Prolog term that it stands for.
pub fn unboxed(term: &Term) -> Term {
    let Some((name, args)) = term.functor() else { return term.clone() };
    let mut args: Vec<Term> = args.iter().map(|arg| deep(|| unboxed(arg))).collect();
    match name {
        boxed::NIL => Term::nil(),
        boxed::CONS => Term::cons(args.remove(0), args.remove(0)),
        boxed::INT | boxed::FLOAT => args.remove(0),
        _ => Symbol::of(term)
            .and_then(|symbol| boxed::number(&symbol))
            .unwrap_or_else(|| Term::compound(name, args)),
    }
}

/// Whether a term with this root passes a type test. A list cell is taken to start a proper list.
pub fn has_kind(symbol: &Symbol, kind: Kind) -> bool {
    let example = if is_named(symbol, boxed::FLOAT) { Term::Float(0.0) } else { Term::Int(0) };
    match (unboxed(&symbol.apply(vec![example; symbol.arity()])), kind) {
        (term, Kind::List) => term.is_nil() || term.as_cons().is_some(),
        (Term::Int(_) | Term::Big(_), Kind::Integer) | (Term::Float(_), Kind::Float) => true,
        (Term::Atom(_), Kind::Atom)
        | (Term::Str(_), Kind::String)
        | (Term::Compound(_), Kind::Compound) => true,
        _ => false,
    }
}
