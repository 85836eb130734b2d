//! What stands around a module's definitions: pragmas and imports before, support code after.

use super::declarations::{own_type, type_text};
use super::names::{Names, string_text};
use super::support::{self, SET_FUNCTIONS};
use super::{SET_MODULE, Settings};
use crate::analysis::Symbol;
use crate::analysis::types::boxed;
use crate::ir::functional::{Expr, Kind, Rule};
use crate::passes::functional::Plan;
use hornpipe_runtime::syntax::{Operators, Term};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What the rules of a module use.
#[derive(Default)]
pub(super) struct Used {
    primitives: FxHashSet<&'static str>,
    /// The names of the terms that they build.
    functors: FxHashSet<Arc<str>>,
    /// Whether they make names at run time.
    makes_names: bool,
}

impl Used {
    pub fn note_all(&mut self, rules: &[Rule]) {
        for rule in rules {
            rule.patterns.iter().for_each(|own| own.visit(&mut |expr| self.note(expr, true)));
            rule.body.visit(&mut |expr| self.note(expr, false));
        }
    }

    pub fn extend(&mut self, other: Used) {
        self.primitives.extend(other.primitives);
        self.functors.extend(other.functors);
        self.makes_names |= other.makes_names;
    }

    fn note(&mut self, expr: &Expr, is_pattern: bool) {
        let word = match &expr.kind {
            Kind::Primitive(name) => *name,
            Kind::Anonymous if !is_pattern => "_",
            Kind::Values => "set1",
            Kind::ValuesOf(_) => SET_FUNCTIONS[expr.args.len()],
            _ => return,
        };
        self.primitives.insert(word);
        match (word, expr.args.first().map(|first| &first.kind)) {
            ("Atom" | "Struct", Some(Kind::Number(Term::Str(name)))) => {
                _ = self.functors.insert(name.clone())
            }
            ("Atom", _) => self.makes_names = true,
            _ => {}
        }
    }
}

/// The module whose definitions are `body`.
pub(super) fn around(
    mut body: String,
    used: &Used,
    plan: &Plan,
    names: &Names,
    settings: &Settings,
) -> String {
    let mut pieces = support::pieces();
    used.primitives.iter().for_each(|word| support::want(&mut pieces, word));
    for ty in support::TYPES.into_iter().filter(|_| names.universal.is_some()) {
        let own = names.spelled(ty);
        if support::words(&body).any(|(_, word)| word == own) {
            support::want(&mut pieces, ty);
        }
    }
    for piece in pieces.texts(|_| true) {
        let piece =
            with_own_names(support::respelled(piece, |word| names.spelled(word)), plan, names);
        body +=
            &format!("\n{}\n", piece.replace("{Operators}", &operators(settings.operators, used)));
    }
    let (imports, is_conditional) = imports(names, &used.primitives, &body, settings);
    let mut text = String::new();
    for (is_needed, extension) in
        [(used.primitives.contains("_"), "AnonFreeVars"), (is_conditional, "CPP")]
    {
        text.extend(is_needed.then(|| format!("{{-# LANGUAGE {extension} #-}}\n")));
    }
    let options = settings.options;
    let quiet =
        if options.no_warnings { "-Wnone" } else { "-Wno-overlapping -Wno-incomplete-patterns" };
    text + &format!(
        "{{-# OPTIONS_FRONTEND {quiet} #-}}\n\nmodule {} where\n{imports}{body}",
        options.module
    )
}

/// The imports, and whether they need the preprocessor.
fn imports(
    names: &Names,
    used: &FxHashSet<&str>,
    body: &str,
    settings: &Settings,
) -> (String, bool) {
    let mut sets: Vec<&str> = SET_FUNCTIONS.into_iter().chain(["isEmpty", "notEmpty"]).collect();
    sets.retain(|name| used.contains(name));
    if used.contains("valueList") {
        sets.extend(["Values", "foldValues", "mapValues"]);
    }
    let line = |start: &str, items: &[&str]| match items.is_empty() {
        true => String::new(),
        false => format!("import {start} ({})\n", items.join(", ")),
    };
    let mut lines = line("Prelude hiding", &names.hidden().collect::<Vec<_>>());
    if !lines.is_empty() && body.contains("Prelude.") {
        lines += "import qualified Prelude\n";
    }
    let is_conditional = !sets.is_empty() && !settings.names_set_functions;
    if is_conditional {
        let (new, old) = (line("Control.Search.SetFunctions", &sets), line(SET_MODULE, &sets));
        lines += &format!(
            "#if __PAKCS__ >= 306\n{new}#elif defined(__KICS2__)\n{new}#else\n{old}#endif\n"
        );
    } else {
        lines += &line(&settings.options.set_functions, &sets);
    }
    (if lines.is_empty() { lines } else { format!("\n{lines}") }, is_conditional)
}

fn with_own_names(mut text: String, plan: &Plan, names: &Names) -> String {
    let boxes = [
        (boxed::INT, 1, "{Num}", "{Boxed}"),
        (boxed::NIL, 0, "{Nil}", "{List}"),
        (boxed::CONS, 2, "{Cons}", "{List}"),
    ];
    for (name, arity, own, ty) in boxes {
        let symbol = Symbol::Functor(name.into(), arity);
        let Some(&(index, number)) = plan.types.constructors.get(&symbol) else { continue };
        let (data, Some(constructor)) = (&plan.types.data[index], names.constructors.get(&symbol))
        else {
            continue;
        };
        text = text.replace(own, constructor).replace(ty, &own_type(names, index, data));
        if let [element, _] = &data.constructors[number].1[..] {
            text = text.replace("{Element}", &type_text(names, element, false, &|_| false));
        }
    }
    text
}

/// The table of the operators that a term of the module can have.
fn operators(all: &Operators, used: &Used) -> String {
    // The balls of the support code have `/` in them.
    let is_used = |name: &str| used.makes_names || used.functors.contains(name) || name == "/";
    let mut rows: Vec<_> = all.iter().filter(|(name, _)| is_used(name)).collect();
    rows.sort_by_key(|(name, own)| {
        (std::cmp::Reverse(own.priority), name.as_str(), own.specifier.name())
    });
    let rows: Vec<String> = rows
        .iter()
        .map(|(name, own)| {
            format!("({}, \"{}\", {})", string_text(name), own.specifier.name(), own.priority)
        })
        .collect();
    let lines = rows.chunks(3).map(|chunk| chunk.join(", "));
    format!("[{}]", lines.collect::<Vec<_>>().join(",\n  "))
}
