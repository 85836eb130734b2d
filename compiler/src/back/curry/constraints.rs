//! Types each rule as Curry's front end will, to find what that asks of type variables.
//!
//! Unification and free variables need the class `Data`. A variable of the signature gets it as
//! a constraint. Any other would be ambiguous, so an annotation fixes it as `()`.

use super::declarations::type_text;
use super::forcing::DEFINES;
use super::names::Names;
use crate::analysis::types::{Type, Types};
use crate::analysis::{CallGraph, Symbol};
use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
use crate::passes::functional::{Module, Plan, Role};
use hornpipe_runtime::syntax::{CONS, NIL, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::mem::take;

/// A function's type. With no results it yields `Bool`.
pub(super) struct Signature<'a> {
    pub inputs: SmallVec<[&'a Type; 4]>,
    pub results: SmallVec<[&'a Type; 2]>,
    /// Whether its type variables stand for `()`, as those of `main` do.
    pub is_main: bool,
}

impl<'a> Signature<'a> {
    pub fn of(plan: &'a Plan, callee: Callee) -> Signature<'a> {
        let (all, positions) = (&plan.types.signatures[callee.predicate], plan.results_of(callee));
        let inputs = (0..all.len()).filter(|n| !positions.contains(n)).map(|n| &all[n]).collect();
        let results = positions.iter().map(|&n| &all[n]).collect();
        Signature { inputs, results, is_main: plan.roles[callee.predicate] == Role::Main }
    }
}

#[derive(Default)]
pub(super) struct Constraints {
    /// For each function, the variables of its signature that need `Data`.
    pub data: FxHashMap<Callee, Vec<usize>>,
    /// The identity functions that fix a type, by that type.
    pub identities: indexmap::IndexMap<String, String>,
}

/// The variable of a callee's signature that must be in `Data` for a demand to hold, if there is one.
type Condition = Option<(Callee, usize)>;

/// A type variable that must be in `Data`.
pub(super) struct Demand {
    rule: usize,
    condition: Condition,
    /// The variable of the function's own signature. Without one, the rule needs an annotation.
    rigid: Option<usize>,
}

impl Constraints {
    fn holds(&self, condition: Condition) -> bool {
        condition
            .is_none_or(|(callee, n)| self.data.get(&callee).is_some_and(|own| own.contains(&n)))
    }
}

/// What the rules of `function` ask for, whatever the constraints of other functions may be.
pub(super) fn demands(plan: &Plan, function: &Function) -> Vec<Demand> {
    let mut demands = Vec::new();
    for (rule, own) in function.rules.iter().enumerate().filter(|(_, own)| !is_plain(own)) {
        let mut checker = Checker::run(plan, function.callee, own);
        for (condition, leaf) in checker.demanded_leaves() {
            let rigid = if let Node::Rigid(n) = checker.nodes[leaf] { Some(n) } else { None };
            demands.push(Demand { rule, condition, rigid });
        }
        if !checker.general.is_empty() {
            demands.push(Demand { rule, condition: None, rigid: None });
        }
    }
    demands
}

/// Whether the rule has no type variable to ask anything of.
fn is_plain(rule: &Rule) -> bool {
    let mut is_plain = rule.locals.is_empty();
    if is_plain {
        rule.body.visit(&mut |e| {
            is_plain &= matches!(e.kind, Kind::Constructor(_) | Kind::Number(_)) || e.is("True")
        });
    }
    is_plain
}

/// The least constraints that meet the `demands` of each function. Annotates the rules.
pub(super) fn solve(
    module: &mut Module,
    demands: &[Vec<Demand>],
    names: &mut Names,
) -> Constraints {
    let Module { plan, functions, .. } = module;
    let index: FxHashMap<Callee, usize> = functions.iter().map(|f| f.callee).zip(0..).collect();
    let callees =
        |own: &Vec<Demand>| own.iter().filter_map(|d| Some(index[&d.condition?.0])).collect();
    let mut constraints = Constraints::default();
    CallGraph::from_edges(demands.iter().map(callees).collect()).fixpoint(|n| {
        let holding = demands[n].iter().filter(|own| constraints.holds(own.condition));
        let mut needed: Vec<usize> = holding.filter_map(|own| own.rigid).collect();
        needed.sort_unstable();
        needed.dedup();
        let callee = functions[n].callee;
        let grew = needed.len() > constraints.data.get(&callee).map_or(0, Vec::len);
        constraints.data.extend(grew.then_some((callee, needed)));
        grew
    });
    for (function, own) in functions.iter_mut().zip(demands) {
        let open = own.iter().filter(|own| own.rigid.is_none() && constraints.holds(own.condition));
        let mut unsettled: Vec<usize> = open.map(|own| own.rule).collect();
        unsettled.dedup();
        for number in unsettled {
            let rule = &mut function.rules[number];
            let mut wrappers =
                Checker::run(plan, function.callee, rule).wrappers(names, &mut constraints);
            wrap(&mut rule.body, &mut wrappers);
        }
    }
    constraints
}

/// Puts each expression that has a wrapper inside it. Expressions are known by their addresses,
/// which stay the same until their parents have been passed.
fn wrap(expr: &mut Expr, wrappers: &mut FxHashMap<*const Expr, Kind>) {
    expr.args.iter_mut().for_each(|arg| deep(|| wrap(arg, wrappers)));
    if let Some(kind) = wrappers.remove(&(&raw const *expr)) {
        *expr = Expr::new(kind, [expr.take()]);
    }
}

type Id = usize;
type Ids = SmallVec<[Id; 4]>;
/// Every type without variables. Inference has already seen to it that those agree.
const CLOSED: Id = 0;

#[derive(Clone)]
enum Node {
    Closed,
    Rigid(usize),
    Flexible,
    Link(Id),
    List(Id),
    Data(usize, Vec<Id>),
    Tuple(Vec<Id>),
}

struct Checker<'a> {
    plan: &'a Plan,
    nodes: Vec<Node>,
    /// The type of each local.
    locals: SmallVec<[Option<Id>; 8]>,
    /// Whether a pattern has bound each local.
    bound: SmallVec<[bool; 16]>,
    /// The types that must be in `Data`.
    obligations: Ids,
    /// The types that must be, if that variable of the callee must.
    passed_on: SmallVec<[((Callee, usize), Id); 4]>,
    /// The type of each expression, children first.
    typed: SmallVec<[(*const Expr, Id); 16]>,
    /// The bound values that Curry would give a polymorphic type.
    general: Vec<*const Expr>,
}

impl<'a> Checker<'a> {
    fn run(plan: &'a Plan, callee: Callee, rule: &Rule) -> Checker<'a> {
        let (obligations, passed_on, typed, general) = Default::default();
        let (nodes, count) = (Vec::with_capacity(32), rule.locals.len());
        let (locals, bound) = (smallvec![None; count], smallvec![false; count]);
        let mut checker =
            Checker { plan, nodes, locals, bound, obligations, passed_on, typed, general };
        checker.nodes.push(Node::Closed);
        let signature = Signature::of(plan, callee);
        let variable = |n| if signature.is_main { Node::Closed } else { Node::Rigid(n) };
        let mut variables = Ids::new();
        let mut instance = |checker: &mut Self, ty| checker.instance(ty, &mut variables, &variable);
        for (pattern, ty) in rule.patterns.iter().zip(&signature.inputs) {
            let (expected, found) = (instance(&mut checker, ty), checker.pattern(pattern));
            checker.unify(expected, found);
        }
        let results = signature.results.iter().map(|ty| instance(&mut checker, ty)).collect();
        let (expected, found) = (checker.tuple(results), checker.expr(&rule.body));
        checker.unify(expected, found);
        checker
    }

    /// The type variables that must be in `Data`, each with the condition for that.
    fn demanded_leaves(&mut self) -> SmallVec<[(Condition, Id); 4]> {
        let (own, passed_on) = (take(&mut self.obligations), take(&mut self.passed_on));
        let passed_on = passed_on.into_iter().map(|(condition, ty)| (Some(condition), ty));
        let mut found = SmallVec::new();
        for (condition, ty) in own.into_iter().map(|ty| (None, ty)).chain(passed_on) {
            let mut leaves = self.leaves(ty);
            leaves.retain(|leaf| matches!(self.nodes[*leaf], Node::Rigid(_) | Node::Flexible));
            found.extend(leaves.into_iter().map(|leaf| (condition, leaf)));
        }
        found
    }

    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// A tuple type, flat however the tuple is nested; `Bool` if it is empty.
    fn tuple(&mut self, items: Ids) -> Id {
        match items[..] {
            [] => CLOSED,
            [only] => only,
            _ => self.add(Node::Tuple(items.into_vec())),
        }
    }

    fn find(&mut self, id: Id) -> Id {
        let Node::Link(next) = self.nodes[id] else { return id };
        let root = deep(|| self.find(next));
        self.nodes[id] = Node::Link(root);
        root
    }

    fn children(&self, id: Id) -> Ids {
        match &self.nodes[id] {
            Node::List(element) => smallvec![*element],
            Node::Data(_, args) | Node::Tuple(args) => args[..].into(),
            _ => Ids::new(),
        }
    }

    fn leaves(&mut self, id: Id) -> Ids {
        let (mut pending, mut leaves) = (Ids::from_slice(&[id]), Ids::new());
        while let Some(id) = pending.pop() {
            let id = self.find(id);
            match self.children(id) {
                children if children.is_empty() => leaves.push(id),
                children => pending.extend(children),
            }
        }
        leaves
    }

    fn unify(&mut self, a: Id, b: Id) {
        let (a, b) = (self.find(a), self.find(b));
        let (older, newer) = (a.min(b), a.max(b));
        match (&self.nodes[older], &self.nodes[newer]) {
            _ if a == b => {}
            (_, Node::Flexible) => self.nodes[newer] = Node::Link(older),
            (Node::Flexible, _) => self.nodes[older] = Node::Link(newer),
            _ => {
                let pairs = self.children(a).into_iter().zip(self.children(b));
                pairs.for_each(|(a, b)| deep(|| self.unify(a, b)));
            }
        }
    }

    fn instance(&mut self, ty: &Type, variables: &mut Ids, new: &impl Fn(usize) -> Node) -> Id {
        let node = match ty {
            Type::Var(n) => {
                (variables.len()..=*n).for_each(|n| variables.push(self.add(new(n))));
                return variables[*n];
            }
            Type::List(element) => Node::List(self.instance(element, variables, new)),
            Type::Data(data, args) if !args.is_empty() => Node::Data(
                *data,
                args.iter().map(|arg| self.instance(arg, variables, new)).collect(),
            ),
            _ => return CLOSED,
        };
        self.add(node)
    }

    fn local(&mut self, var: usize) -> Id {
        let ty = self.locals[var].unwrap_or_else(|| self.add(Node::Flexible));
        *self.locals[var].insert(ty)
    }

    fn pattern(&mut self, pattern: &Expr) -> Id {
        let args: Ids = pattern.args.iter().map(|arg| deep(|| self.pattern(arg))).collect();
        if let Kind::Var(var) = pattern.kind
            && std::mem::replace(&mut self.bound[var], true)
        {
            self.obligations.extend(self.locals[var]);
        }
        self.construction(pattern, &args)
    }

    /// The type of a variable, literal, tuple or constructor term.
    fn construction(&mut self, expr: &Expr, args: &[Id]) -> Id {
        match &expr.kind {
            Kind::Var(var) => self.local(*var),
            Kind::Number(_) => CLOSED,
            Kind::Tuple => {
                let is_nested = |(arg, _): &(&Expr, _)| arg.kind == Kind::Tuple;
                let items = expr.args.iter().zip(args).flat_map(|item| match is_nested(&item) {
                    true => self.children(*item.1),
                    false => smallvec![*item.1],
                });
                let items = items.collect();
                self.tuple(items)
            }
            Kind::Constructor(symbol) => self.constructor(symbol, args),
            _ => self.add(Node::Flexible),
        }
    }

    fn constructor(&mut self, symbol: &Symbol, args: &[Id]) -> Id {
        let Types { data, constructors, .. } = &self.plan.types;
        match (symbol, args) {
            (Symbol::Functor(name, 2), &[head, tail]) if name == CONS => {
                let list = self.add(Node::List(head));
                self.unify(list, tail);
                tail
            }
            (Symbol::Functor(name, 0), _) if name == NIL => {
                let element = self.add(Node::Flexible);
                self.add(Node::List(element))
            }
            _ => {
                let (index, number) = constructors[symbol];
                let mut variables = self.apply(data[index].constructors[number].1.iter(), args);
                let own = Type::Data(index, (0..data[index].parameters).map(Type::Var).collect());
                self.instance(&own, &mut variables, &|_| Node::Flexible)
            }
        }
    }

    /// Unifies `args` with a new instance of `types`, and returns its variables.
    fn apply<'t>(&mut self, types: impl Iterator<Item = &'t Type>, args: &[Id]) -> Ids {
        let mut variables = Ids::new();
        for (ty, &arg) in types.zip(args) {
            let expected = self.instance(ty, &mut variables, &|_| Node::Flexible);
            self.unify(expected, arg);
        }
        variables
    }

    fn expr(&mut self, expr: &Expr) -> Id {
        let mut args: Ids = smallvec![CLOSED; expr.args.len()];
        // Bindings come before their uses.
        let start = if let Kind::Let(_) = expr.kind { 2 } else { 0 };
        let first_node = self.nodes.len();
        for n in (start..args.len()).chain(0..start) {
            args[n] = match expr.is_pattern_at(n) || expr.is(DEFINES) && n == 0 {
                true => self.pattern(&expr.args[n]),
                false => deep(|| self.expr(&expr.args[n])),
            };
        }
        if expr.kind == Kind::Binding && matches!(expr.args[1].kind, Kind::Constructor(_)) {
            let is_own = |id: &Id| *id >= first_node;
            let mut own = self.leaves(args[1]).into_iter().filter(is_own);
            if own.any(|id| matches!(self.nodes[id], Node::Flexible)) {
                self.general.push(&raw const expr.args[1]);
            }
        }
        let ty = self.combine(expr, &args);
        if !matches!(
            expr.kind,
            Kind::Alternative | Kind::Binding | Kind::Values | Kind::ValuesOf(_) | Kind::Tuple
        ) {
            self.typed.push((expr, ty));
        }
        ty
    }

    fn combine(&mut self, expr: &Expr, args: &[Id]) -> Id {
        match (&expr.kind, args) {
            (Kind::Call(callee) | Kind::ValuesOf(callee), _) => {
                let signature = Signature::of(self.plan, *callee);
                let mut variables = self.apply(signature.inputs.into_iter(), args);
                let mut instance = |ty| self.instance(ty, &mut variables, &|_| Node::Flexible);
                let results = signature.results.into_iter().map(&mut instance).collect();
                self.passed_on.extend((0..).map(|n| (*callee, n)).zip(variables));
                self.tuple(results)
            }
            (Kind::Let(free), _) => {
                let types: Ids = free.iter().map(|&var| self.local(var)).collect();
                self.obligations.extend(types);
                args[1]
            }
            (Kind::Alternative, &[pattern, _, body]) => self.add(Node::Tuple(vec![pattern, body])),
            (Kind::Case, [scrutinee, alternatives @ ..]) => {
                let result = self.add(Node::Flexible);
                let expected = self.add(Node::Tuple(vec![*scrutinee, result]));
                self.same(expected, alternatives);
                result
            }
            (Kind::Values, &[argument, pattern, body]) => {
                self.unify(argument, pattern);
                self.add(Node::List(body))
            }
            (Kind::If, [_, first, rest @ ..])
            | (Kind::Binding | Kind::Primitive("?" | "valueList"), [first, rest @ ..]) => {
                self.same(*first, rest)
            }
            (Kind::Primitive("=:=" | "===" | "/=="), [first, rest @ ..]) => {
                self.obligations.push(*first);
                self.same(*first, rest);
                CLOSED
            }
            (Kind::Primitive(DEFINES), &[pattern, value]) => {
                self.unify(pattern, value);
                CLOSED
            }
            (Kind::Primitive("boxList"), &[list]) => {
                let (element, rest) = (self.add(Node::Flexible), self.add(Node::Flexible));
                let expected = self.add(Node::List(element));
                self.unify(expected, list);
                self.constructor(
                    &Symbol::Functor(crate::analysis::types::boxed::CONS.into(), 2),
                    &[element, rest],
                )
            }
            (Kind::Primitive("failed"), _) => self.add(Node::Flexible),
            (Kind::Primitive("isEmpty" | "notEmpty" | "intValue"), _) => CLOSED,
            (Kind::Primitive(_), _) => self.same(CLOSED, args),
            _ => {
                let ty = self.construction(expr, args);
                self.obligations.extend((expr.kind == Kind::Anonymous).then_some(ty));
                ty
            }
        }
    }

    fn same(&mut self, first: Id, rest: &[Id]) -> Id {
        rest.iter().for_each(|&other| self.unify(first, other));
        first
    }

    /// What to put around expressions so that no type is ambiguous.
    fn wrappers(
        &mut self,
        names: &mut Names,
        constraints: &mut Constraints,
    ) -> FxHashMap<*const Expr, Kind> {
        let demanded = self.demanded_leaves().into_iter().filter(|own| constraints.holds(own.0));
        let mut ambiguous: FxHashSet<Id> = demanded.map(|(_, leaf)| leaf).collect();
        ambiguous.retain(|leaf| matches!(self.nodes[*leaf], Node::Flexible));
        let mut wrappers: FxHashMap<_, _> =
            self.general.iter().map(|&e| (e, Kind::Primitive("id"))).collect();
        for (expr, ty) in take(&mut self.typed) {
            let leaves = self.leaves(ty);
            if leaves.iter().filter(|leaf| ambiguous.remove(leaf)).count() == 0 {
                continue;
            }
            let mut others = 0;
            let text = type_text(names, &self.fixed(ty, &mut others), false, &|n| n == usize::MAX);
            if others == 0 {
                wrappers.insert(expr, Kind::Typed(text));
            } else {
                let name = constraints
                    .identities
                    .entry(text)
                    .or_insert_with(|| names.values.take("withUnit".into()));
                wrappers.insert(expr, Kind::TypedBy(name.clone()));
            }
        }
        wrappers
    }

    /// The type with the variable `usize::MAX` for each flexible part, and a new one for others.
    fn fixed(&mut self, id: Id, others: &mut usize) -> Type {
        let id = self.find(id);
        match self.nodes[id].clone() {
            Node::Flexible => Type::Var(usize::MAX),
            Node::List(element) => Type::List(Box::new(self.fixed(element, others))),
            Node::Data(data, args) => {
                Type::Data(data, args.into_iter().map(|a| self.fixed(a, others)).collect())
            }
            Node::Tuple(items) => {
                Type::Data(usize::MAX, items.into_iter().map(|a| self.fixed(a, others)).collect())
            }
            _ => {
                *others += 1;
                Type::Var(*others - 1)
            }
        }
    }
}
