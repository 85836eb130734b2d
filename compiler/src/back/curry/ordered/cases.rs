//! Nested matches as one flat `case`, or as the rules of a function.

use super::Builder;
use super::style::{Count, Monad, Style};
use crate::back::curry::syntax::{alternative, apply, pruned, wildcard};
use crate::ir::functional::{Expr, Kind, Rule};
use crate::ir::typed::{Body, Test};
use hornpipe_runtime::syntax::{Term, Var, deep};

/// One path through the matches. No two rows apply to the same values.
#[derive(Clone)]
struct Row<'b> {
    matched: Vec<(Var, &'b Term)>,
    tests: Vec<&'b Test>,
    body: &'b Body,
}

struct Table<'b> {
    rows: Vec<Row<'b>>,
    /// What applies if no row does.
    default: Option<&'b Body>,
}

impl<'b> Table<'b> {
    fn of(body: &'b Body) -> Table<'b> {
        let own = if let Body::Match { default, .. } = body { default.as_deref() } else { None };
        let mut table = Table { rows: Vec::new(), default: own };
        table.add(Row { matched: Vec::new(), tests: Vec::new(), body });
        table
    }

    /// Whether `body` is the default. One that names no local becomes it, if there is none yet.
    fn defaults_to(&mut self, body: &'b Body) -> bool {
        if matches!(body, Body::Fail | Body::Next(_)) {
            self.default.get_or_insert(body);
        }
        self.default == Some(body)
    }

    fn add(&mut self, mut row: Row<'b>) {
        match row.body {
            Body::Match { subject, cases, default }
                if default.as_deref().is_none_or(|own| self.defaults_to(own)) =>
            {
                for (pattern, body) in cases {
                    let matched =
                        row.matched.iter().copied().chain([(*subject, pattern)]).collect();
                    deep(|| self.add(Row { matched, body, tests: row.tests.clone() }));
                }
            }
            Body::If(test, branches)
                if self.default == Some(&branches[1])
                    && !matches!(branches[0], Body::Match { .. }) =>
            {
                row.tests.push(test);
                deep(|| self.add(Row { body: &branches[0], ..row }));
            }
            body if self.default == Some(body) && row.tests.is_empty() => {}
            _ => self.rows.push(row),
        }
    }

    /// The subjects that no pattern binds.
    fn columns(&self) -> Vec<Var> {
        let mut columns = Vec::new();
        for Row { matched, .. } in &self.rows {
            for (subject, _) in matched {
                let is_inner =
                    matched.iter().any(|(_, pattern)| pattern.vars().any(|var| var == *subject));
                columns.extend((!is_inner && !columns.contains(subject)).then_some(*subject));
            }
        }
        columns
    }
}

impl Builder<'_, '_> {
    /// The rules of the function.
    pub fn rules(&mut self, style: Style) -> Vec<Rule> {
        let function = self.function;
        let table = Table::of(&function.body);
        let needs_scope =
            function.body.has_cut() && (style.count == Count::Many || style.monad == Monad::Stream);
        let whole = [Row { matched: Vec::new(), tests: Vec::new(), body: &function.body }];
        let rows = if table.default.is_some() || needs_scope { &whole[..] } else { &table.rows };
        let mut rule = |row: &Row| {
            (self.locals, self.scope) = Default::default();
            let patterns: Vec<Expr> =
                function.parameters.iter().map(|&own| self.binder(own, row)).collect();
            let body = self.scope_of(row.body, style);
            let patterns = patterns.into_iter().map(|pattern| pruned(pattern, &[&body])).collect();
            Rule { patterns, body, locals: self.locals.clone(), comments: Vec::new() }
        };
        rows.iter().map(&mut rule).collect()
    }

    pub fn case(&mut self, body: &Body, style: Style) -> Expr {
        let table = Table::of(body);
        let columns = table.columns();
        let default = table.default.map(|default| self.body(default, style));
        if table.rows.is_empty() {
            return default.unwrap_or_else(|| style.failure());
        }
        let mut parts =
            vec![Expr::tuple(columns.iter().map(|&column| self.local(column)).collect())];
        for row in &table.rows {
            parts.push(self.scoped(|own| {
                let pattern = |&column: &Var| own.matching(column, row).unwrap_or_else(wildcard);
                let pattern = Expr::tuple(columns.iter().map(pattern).collect());
                let tests = row.tests.iter().map(|test| own.test(test)).collect();
                alternative(pattern, tests, own.body(row.body, style))
            }));
        }
        parts.extend(default.map(|default| alternative(wildcard(), Vec::new(), default)));
        Expr::new(Kind::Case, parts)
    }

    /// The pattern that declares a local, and matches it as the row does.
    fn binder(&mut self, var: Var, row: &Row) -> Expr {
        // The parts come first, so that they keep their names if the whole goes unused.
        let pattern = self.matching(var, row);
        let whole = self.declare(var);
        pattern.map_or(whole.clone(), |pattern| apply("@", [whole, pattern]))
    }

    fn matching(&mut self, var: Var, row: &Row) -> Option<Expr> {
        let (_, pattern) = row.matched.iter().find(|(subject, _)| *subject == var)?;
        let parts = pattern.vars().map(|part| deep(|| self.binder(part, row))).collect();
        Some(self.constructor(pattern, parts))
    }
}
