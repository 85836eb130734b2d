//! Building terms and unifying with them, in the general tier.

use super::clause::{ClausePrinter, Point};
use crate::back::rust::code::{Code, array, tuple};
use crate::ir::logic::distinct_vars;
use crate::passes::native::function::symbolic::is_immediate;
use hornpipe_runtime::syntax::{Term, Var};

/// Each level of a pattern has code to build all below it, so deeper levels are built outright.
const MAX_MATCHED_DEPTH: usize = 4;

impl ClausePrinter<'_, '_> {
    /// The expression for a term. New variables and compounds are made first.
    pub fn build(&mut self, term: &Term, point: &mut Point, code: &mut Code) -> String {
        if let Term::Var(var) = term {
            let local = self.locals.of(*var);
            if point.seen.insert(*var) {
                code.line(format!("let {local} = m.var();"));
            }
            return local;
        }
        if let Some(constant) = self.context.symbols.constant(term, &mut self.locals, code) {
            return constant;
        }
        // Compounds go first, so that nothing is allocated between a new variable and its cell.
        let mut args: Vec<String> =
            term.args()
                .iter()
                .map(|arg| {
                    if arg.as_var().is_some() {
                        String::new()
                    } else {
                        self.build(arg, point, code)
                    }
                })
                .collect();
        let first_cell = usize::from(term.as_cons().is_none());
        for (index, var) in
            term.args().iter().enumerate().filter_map(|(index, arg)| Some((index, arg.as_var()?)))
        {
            args[index] = self.locals.of(var);
            if point.seen.insert(var) {
                code.line(format!("let {} = m.var_at({});", args[index], first_cell + index));
            }
        }
        let local = self.locals.temporary("term");
        code.line(format!("let {local} = {};", self.context.symbols.construction(term, &args)));
        local
    }

    pub fn build_all(&mut self, terms: &[Term], point: &mut Point, code: &mut Code) -> Vec<String> {
        terms.iter().map(|term| self.build(term, point, code)).collect()
    }

    /// As `build`, with bound variables followed.
    pub fn build_resolved(&mut self, term: &Term, point: &mut Point, code: &mut Code) -> String {
        let local = self.build(term, point, code);
        if term.as_var().is_some_and(|var| !point.resolved.contains(&var)) {
            code.line(format!("let {local} = {local}.resolved();"));
        }
        local
    }

    /// Unifies the value of an expression with a term.
    pub fn unify(&mut self, value: &str, term: &Term, point: &mut Point, code: &mut Code) {
        self.unify_at(value, term, 0, point, code);
    }

    fn unify_at(
        &mut self,
        value: &str,
        term: &Term,
        depth: usize,
        point: &mut Point,
        code: &mut Code,
    ) {
        match term {
            Term::Var(var) if point.seen.insert(*var) => {
                if !self.is_void(*var) {
                    code.line(format!("let {} = {value};", self.locals.of(*var)));
                }
            }
            _ if is_immediate(term) => code.when(
                format!("!m.unify_constant({value}, {})", self.context.symbols.key(term)),
                point.fail(),
            ),
            Term::Compound(_) if depth < MAX_MATCHED_DEPTH && !term.is_ground() => {
                self.unify_compound(value, term, depth, point, code)
            }
            _ => {
                let other = self.build(term, point, code);
                code.when(format!("!m.unify({value}, {other})"), point.fail());
            }
        }
    }

    /// Reads the arguments of a compound that is there, or builds one for a variable.
    fn unify_compound(
        &mut self,
        value: &str,
        term: &Term,
        depth: usize,
        point: &mut Point,
        code: &mut Code,
    ) {
        let subject = self.locals.temporary("term");
        code.line(format!("let {subject} = {value}.resolved();"));
        let new: Vec<Var> = distinct_vars(
            term.vars().filter(|var| !point.seen.contains(var) && !self.is_void(*var)),
        );
        let results = tuple(&self.locals.all(&new));
        let (test, access) = self.context.symbols.matching(&subject, term);

        let (mut writing, mut write) = (point.clone(), Code::default());
        let built = self.build(term, &mut writing, &mut write);
        write.line(format!("m.bind({subject}, {built});"));

        let mut name_field = |arg: &Term| match arg.as_var() {
            Some(var) if point.seen.insert(var) => {
                (if self.is_void(var) { "_".to_owned() } else { self.locals.of(var) }, false)
            }
            _ => (self.locals.temporary("part"), true),
        };
        let fields: Vec<(String, bool)> = term.args().iter().map(&mut name_field).collect();
        let mut read =
            Code::of(format!("let {} = {access};", array(fields.iter().map(|(local, _)| local))));
        for (arg, (local, _)) in
            term.args().iter().zip(&fields).filter(|(_, (_, is_pending))| *is_pending)
        {
            self.unify_at(local, arg, depth + 1, point, &mut read);
        }
        let mut opening = format!("if {test}");
        if !new.is_empty() {
            opening = format!("let {results} = {opening}");
            read.line(&results);
            write.line(&results);
        }
        let mismatch = Code::of(format!("{};", point.fail()));
        let arms = vec![
            (opening, read),
            (format!("else if {subject}.is_var()"), write),
            ("else".to_owned(), mismatch),
        ];
        code.chain(arms, if new.is_empty() { "" } else { ";" });
    }
}
