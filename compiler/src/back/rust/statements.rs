//! Printing the function tier: statements, tail calls and the points where garbage is collected.

use super::Context;
use super::arithmetic::{Arithmetic, operator};
use super::code::{Code, array, call, tuple};
use super::names::Locals;
use super::symbols::Symbols;
use crate::ir::formula::Formula;
use crate::ir::logic::{Symbol, distinct_vars};
use crate::passes::native::function::ir::{
    Exit, FunctionId, Operation, Statement, Test, statements,
};
use crate::passes::native::function::loops::{Plan, TailCall, constructs};
use crate::passes::native::function::symbolic::is_immediate;
use crate::passes::native::unit::Unit;
use hornpipe_runtime::native::MAX_ROOTS;
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexMap;

/// The loop that a function is part of; without members, it is none.
pub struct Loop<'a> {
    pub members: &'a [FunctionId],
    pub arguments: usize,
    /// The cells that will hold the results of the whole loop. None if it needs no holes.
    pub results: Vec<String>,
    /// The cells that the results of the present round go into.
    pub holes: Vec<String>,
}

impl Loop<'_> {
    /// A collection that updates `places`, the results and, if `open`, the holes.
    pub fn collection(&self, method: &str, places: &[String], open: bool) -> Code {
        let mut code = Code::default();
        let holes = if open { &self.holes[..] } else { &[] };
        holes.iter().for_each(|hole| code.line(format!("{hole}.fill(Word::NIL);")));
        let cells = || self.results.iter().chain(holes);
        let roots = places.iter().cloned().chain(cells().map(|cell| format!("{cell}.to_root()")));
        code.line(format!("let kept = m.{method}(&mut region, {})?;", array(roots)));
        for (index, place) in places.iter().enumerate() {
            code.line(format!("{place} = kept[{index}];"));
        }
        for (index, cell) in cells().enumerate() {
            code.line(format!("{cell} = Hole::from_root(kept[{}]);", places.len() + index));
        }
        code
    }
}

/// What the statements of a function are printed into.
pub struct Frame<'a> {
    pub plan: &'a Plan,
    pub shape: &'a Loop<'a>,
    /// Whether it recurses and makes garbage, so that it must collect around its calls.
    pub collects: bool,
}

/// What may have happened on the way to a statement.
#[derive(Clone, Copy, Default)]
struct History {
    called: bool,
    /// Whether a function that builds terms was called.
    called_builder: bool,
    constructed: bool,
}

pub struct StatementPrinter<'a> {
    frame: &'a Frame<'a>,
    id: FunctionId,
    unit: &'a Unit,
    symbols: &'a mut Symbols,
    function_names: &'a IndexMap<FunctionId, String>,
    entry_names: &'a IndexMap<FunctionId, String>,
    floats: bool,
    locals: Locals<'a>,
    /// The holes that the terms printed last have left for the results of a tail call.
    holes: Vec<(Var, Option<String>)>,
}

fn root(compound: &Term) -> Symbol {
    Symbol::Functor(compound.name().cloned().unwrap_or_default(), compound.args().len())
}

fn exit(exit: Exit) -> String {
    match exit {
        Exit::Fail => "return Err(Stop::Fail)".to_owned(),
        Exit::GiveUp => "return Err(Stop::GiveUp)".to_owned(),
        Exit::Break(label) => format!("break 'case{label}"),
    }
}

impl StatementPrinter<'_> {
    /// The parameters and the body of a function.
    pub fn print(context: &mut Context, frame: &Frame, id: FunctionId) -> (Vec<String>, Code) {
        let Context { unit, symbols, functions, function_names, entry_names, floats, .. } = context;
        let function = &functions[id];
        let mut locals = Locals::new(&function.names);
        let parameters = locals.all(&function.parameters);
        let mut printer = StatementPrinter {
            frame,
            id,
            unit,
            symbols,
            function_names,
            entry_names,
            floats: *floats,
            locals,
            holes: Vec::new(),
        };
        (parameters, printer.block(&function.body, History::default()))
    }

    fn block(&mut self, block: &[Statement], mut history: History) -> Code {
        let (mut code, plan) = (Code::default(), self.frame.plan);
        for (index, statement) in block.iter().enumerate() {
            if let Some(tail) = TailCall::of(&block[index..])
                .filter(|tail| self.frame.shape.members.contains(&tail.callee))
            {
                self.tail_call(&tail, &mut code);
                break;
            }
            if statement.callee().is_some_and(|callee| plan.is_recursive_call(self.id, callee)) {
                self.before_recursion(&block[index..], history, &mut code);
            }
            self.statement(statement, history, &mut code);
            // The statements of a scope that control leaves it from.
            let passed = statements(std::slice::from_ref(statement)).collect::<Vec<&Statement>>();
            let last = passed.iter().rposition(|inner| inner.target().is_some()).unwrap_or(0);
            for statement in &passed[..=last] {
                history.constructed |= constructs(statement);
                history.called |= statement.callee().is_some();
                history.called_builder |=
                    statement.callee().is_some_and(|callee| plan.constructs[callee]);
            }
        }
        code
    }

    /// Frees what this level of a recursion has left behind, if memory is getting short.
    fn before_recursion(&mut self, rest: &[Statement], history: History, code: &mut Code) {
        let own_scopes: Vec<usize> = statements(rest)
            .filter_map(|statement| match statement {
                Statement::Scope { label, .. } => Some(*label),
                _ => None,
            })
            .collect();
        // A later branch would need variables that are not known here.
        let is_last_resort =
            statements(rest).filter_map(Statement::target).all(|label| own_scopes.contains(&label));
        let defined: Vec<Var> = statements(rest).flat_map(Statement::results).collect();
        let terms: Vec<Term> = statements(rest).flat_map(Statement::terms).collect();
        let live =
            distinct_vars(terms.iter().flat_map(Term::vars).filter(|var| !defined.contains(var)));
        if self.frame.collects
            && history.called_builder
            && is_last_resort
            && live.len() < MAX_ROOTS / 2
        {
            let live = self.locals.all(&live);
            live.iter().for_each(|local| code.line(format!("let mut {local} = {local};")));
            code.block(
                "if m.is_pressed()",
                self.frame.shape.collection("collect_level", &live, true),
            );
        } else if history.called_builder || history.constructed {
            code.line("m.check_room()?;");
        }
    }

    fn statement(&mut self, statement: &Statement, history: History, code: &mut Code) {
        match statement {
            Statement::Comment(text) => code.comment("//", text),
            Statement::Resolve(var) => {
                code.line(format!("let {0} = {0}.bound()?;", self.locals.of(*var)))
            }
            Statement::Match { subject, shape, otherwise } => {
                let subject = self.locals.of(*subject);
                if shape.args().is_empty() {
                    return code.when(
                        format!("{subject} != {}", self.symbols.immediate(shape)),
                        exit(*otherwise),
                    );
                }
                let (test, fields) = self.symbols.matching(&subject, &root(shape));
                code.when(format!("!{test}"), exit(*otherwise));
                code.line(format!(
                    "let {} = {fields};",
                    array(self.locals.all(&statement.results()))
                ));
            }
            Statement::Require { test, outcome, otherwise } => {
                let holds = self.test(test, code);
                code.when(if *outcome { format!("!({holds})") } else { holds }, exit(*otherwise));
            }
            Statement::Let { results, operation, otherwise } => {
                self.operation(results, operation, *otherwise, code)
            }
            Statement::Scope { label, results, body } => {
                let binding = if results.is_empty() {
                    String::new()
                } else {
                    format!("let {} = ", tuple(&self.locals.all(results)))
                };
                let close = if results.is_empty() { "" } else { ";" };
                code.chain(
                    vec![(format!("{binding}'case{label}:"), self.block(body, history))],
                    close,
                );
            }
            Statement::Leave(label, values) if values.is_empty() => {
                code.line(format!("break 'case{label};"))
            }
            Statement::Leave(label, values) => {
                let values = self.terms(values, code);
                code.line(format!("break 'case{label} {};", tuple(&values)));
            }
            Statement::Return(values) => self.finish(values, history, code),
            Statement::Exit(way) => code.line(format!("{};", exit(*way))),
        }
    }

    /// The expression for a term. What it needs built is built first.
    fn term(&mut self, term: &Term, code: &mut Code) -> String {
        if let Term::Var(var) = term {
            let is_hole = self.holes.iter().any(|(own, _)| own == var);
            return if is_hole { "Word::NIL".to_owned() } else { self.locals.of(*var) };
        }
        if is_immediate(term) {
            return self.symbols.immediate(term);
        }
        if self.unit.shares(term) {
            let local = self.locals.temporary("constant");
            code.line(format!("let {local} = {};", self.symbols.shared(term)));
            return local;
        }
        let args = self.terms(term.args(), code);
        let local = self.locals.temporary("term");
        code.line(format!("let {local} = {};", self.symbols.construction(&root(term), &args)));
        let kind = if term.as_cons().is_some() { "list" } else { "struct" };
        for (var, hole) in &mut self.holes {
            let index = term.args().iter().position(|arg| arg.as_var() == Some(*var));
            *hole = index.map(|index| format!("Hole::in_{kind}({local}, {index})")).or(hole.take());
        }
        local
    }

    fn terms(&mut self, terms: &[Term], code: &mut Code) -> Vec<String> {
        terms.iter().map(|term| self.term(term, code)).collect()
    }

    fn arithmetic(&mut self, formulas: &[&Formula], code: &mut Code) -> Arithmetic {
        Arithmetic::in_function(formulas, self.floats, |term| self.term(term, code))
    }

    fn test(&mut self, test: &Test, code: &mut Code) -> String {
        match test {
            Test::Same(a, b) => {
                let is_word = is_immediate(a) || is_immediate(b);
                let (a, b) = (self.term(a, code), self.term(b, code));
                if is_word { format!("{a} == {b}") } else { format!("m.same({a}, {b})?") }
            }
            Test::Order(comparison, a, b) => {
                format!(
                    "m.settled_order({}, {})? {} Ordering::Equal",
                    self.term(a, code),
                    self.term(b, code),
                    operator(*comparison)
                )
            }
            Test::Compare(comparison, sides) => {
                let local = self.locals.temporary("holds");
                let arithmetic = self.arithmetic(&[&sides[0], &sides[1]], code);
                code.append(arithmetic.holds(&local, *comparison, sides));
                local
            }
            Test::Type(name, var) if name == "is_list" => {
                format!("{}.is_proper_list()?", self.locals.of(*var))
            }
            Test::Type(name, var) => format!("{}.is_{name}()", self.locals.of(*var)),
        }
    }

    fn operation(
        &mut self,
        results: &[Var],
        operation: &Operation,
        otherwise: Exit,
        code: &mut Code,
    ) {
        let locals = self.locals.all(results);
        let fallible = |outcome: String| match otherwise {
            Exit::Fail => format!("{outcome}?"),
            _ => format!(
                "match {outcome} {{ Err(Stop::Fail) => {}, outcome => outcome? }}",
                exit(otherwise)
            ),
        };
        let value = match operation {
            Operation::Build(term) => self.term(term, code),
            Operation::Evaluate(formula) => {
                let arithmetic = self.arithmetic(&[formula], code);
                return code.append(arithmetic.value(&locals[0], formula));
            }
            Operation::Order(a, b) => format!(
                "Word::of_order(m.settled_order({}, {})?)",
                self.term(a, code),
                self.term(b, code)
            ),
            Operation::NameAndArity(var) => {
                format!("{}.name_and_arity().into()", self.locals.of(*var))
            }
            Operation::Argument(position, term) => fallible(format!(
                "{}.try_argument({})",
                self.locals.of(*term),
                self.locals.of(*position)
            )),
            Operation::Length(list) => format!("{}.length()?", self.term(list, code)),
            Operation::Call(callee, args) => {
                let is_outside = !self.frame.plan.is_recursive_call(self.id, *callee);
                let entry = self.entry_names.get(callee).filter(|_| is_outside);
                fallible(call(
                    entry.unwrap_or(&self.function_names[callee]),
                    self.terms(args, code),
                ))
            }
            Operation::Builtin(goal) => {
                locals.iter().for_each(|local| code.line(format!("let {local} = m.var();")));
                let inputs = self
                    .locals
                    .all(&distinct_vars(goal.vars().filter(|var| !results.contains(var))));
                let args = self.terms(goal.args(), code);
                let builtin =
                    self.symbols.builtin(&goal.name().cloned().unwrap_or_default(), args.len());
                return code.when(
                    format!("!m.try_builtin({builtin}, {}, {})?", array(args), array(inputs)),
                    exit(otherwise),
                );
            }
        };
        code.line(if locals.is_empty() {
            format!("{value};")
        } else {
            format!("let {} = {value};", tuple(&locals))
        });
    }

    /// Goes round the loop again. Results under constructors are left as holes.
    fn tail_call(&mut self, tail: &TailCall, code: &mut Code) {
        let shape = self.frame.shape;
        let mut args = self.terms(tail.args, code);
        if !shape.holes.is_empty() {
            self.holes = tail.results.iter().map(|&result| (result, None)).collect();
            for (value, hole) in tail.values.iter().zip(&shape.holes) {
                match self.holes.iter_mut().find(|(result, _)| value.as_var() == Some(*result)) {
                    Some((_, place)) => *place = Some(hole.clone()),
                    None => {
                        let value = self.term(value, code);
                        code.line(format!("{hole}.fill({value});"));
                    }
                }
            }
            let mut next: Vec<Option<String>> =
                self.holes.drain(..).map(|(_, hole)| hole).collect();
            next.resize(shape.holes.len(), None);
            let next: Vec<String> =
                next.into_iter().map(|hole| hole.unwrap_or("m.hole()".to_owned())).collect();
            code.line(format!("{} = {};", tuple(&shape.holes), tuple(&next)));
        }
        args.resize(shape.arguments, "Word::NIL".to_owned());
        code.line(format!("args = {};", array(args)));
        if let Some(state) = shape
            .members
            .iter()
            .position(|&id| id == tail.callee)
            .filter(|_| shape.members.len() > 1)
        {
            code.line(format!("state = {state};"));
        }
        code.line("continue 'next;");
    }

    fn finish(&mut self, values: &[Term], history: History, code: &mut Code) {
        let shape = self.frame.shape;
        let mut values = self.terms(values, code);
        let collects = self.frame.collects && history.called;
        if !shape.holes.is_empty() {
            values
                .iter()
                .zip(&shape.holes)
                .for_each(|(value, hole)| code.line(format!("{hole}.fill({value});")));
            if collects {
                code.block("if m.is_due(region)", shape.collection("collect_whole", &[], false));
            }
            values = shape.results.iter().map(|result| format!("{result}.value()")).collect();
        } else if collects {
            let mut collection =
                Code::of(format!("let kept = m.collect_young(&mut region, {})?;", array(&values)));
            let kept: Vec<String> =
                (0..values.len()).map(|index| format!("kept[{index}]")).collect();
            collection.line(format!("return Ok({});", tuple(&kept)));
            code.block("if m.is_due(region)", collection);
        }
        code.line(format!("return Ok({});", tuple(&values)));
    }
}
