//! The text of a module: imports, data types, signatures and comments.

use super::constraints::{Constraints, Signature};
use super::expression::{Doc, Layout};
use super::names::Names;
use super::{Options, support};
use crate::analysis::Symbol;
use crate::analysis::types::{DataType, Type, boxed};
use crate::ir::functional::{Function, Kind};
use crate::passes::functional::{Module, Plan, Role};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashSet;

const WIDTH: usize = 80;
/// Fewer functions than this are not worth a thread.
const MIN_CHUNK: usize = 2_000;

pub(super) fn module(
    module: &Module,
    names: &Names,
    constraints: &Constraints,
    options: &Options,
) -> String {
    let Module { plan, functions, skipped } = module;
    let used = primitives(functions);
    let mut text = comment(&plan.program.header);
    text += if text.is_empty() { "" } else { "\n" };
    if used.contains("_") {
        text += "{-# LANGUAGE AnonFreeVars #-}\n";
    }
    let quiet =
        if options.no_warnings { "-Wnone" } else { "-Wno-overlapping -Wno-incomplete-patterns" };
    text += &format!("{{-# OPTIONS_FRONTEND {quiet} #-}}\n\nmodule {} where\n", options.module);
    text += &imports(names, &used, options);
    if !skipped.is_empty() {
        let lines = skipped.iter().map(|key| format!("  {key}"));
        let title = "Left out, because Curry cannot express them:".to_string();
        text += &format!("\n{}", comment(&std::iter::once(title).chain(lines).collect::<Vec<_>>()));
    }
    for (index, data) in plan.types.data.iter().enumerate() {
        if names.types[index] != "Bool" {
            render(data_type(&Arena::new(), names, index, data), &mut text);
        }
    }
    text += &in_parallel(functions, |function, text| {
        let needed = constraints.data.get(&function.callee).map_or(&[][..], Vec::as_slice);
        render(self::function(&Arena::new(), plan, names, function, needed), text);
    });
    for (ty, name) in &constraints.identities {
        text += &format!(
            "\n-- Fixes a type that would be ambiguous.\n{name} :: {ty} -> {ty}\n{name} x = x\n"
        );
    }
    for (_, definition) in support::HELPERS.iter().filter(|(name, _)| used.contains(name)) {
        text += &format!("\n{}\n", with_own_names(definition, plan, names));
    }
    text
}

/// What `write` makes of each function, in order. A large module is shared out among threads.
fn in_parallel(functions: &[Function], write: impl Fn(&Function, &mut String) + Sync) -> String {
    let write_all = |chunk: &[Function]| {
        let mut text = String::new();
        chunk.iter().for_each(|function| write(function, &mut text));
        text
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut chunks = functions.chunks(functions.len().div_ceil(threads).max(MIN_CHUNK));
    let first = chunks.next().unwrap_or_default();
    std::thread::scope(|scope| {
        let others: Vec<_> = chunks.map(|chunk| scope.spawn(|| write_all(chunk))).collect();
        let texts = others.into_iter().map(|thread| thread.join().expect("printing succeeds"));
        std::iter::once(write_all(first)).chain(texts).collect()
    })
}

fn render(doc: Doc, text: &mut String) {
    text.push('\n');
    // Writing to a string cannot fail.
    let _ = doc.render_fmt(WIDTH, text);
    text.push('\n');
}

/// The primitives that the functions call.
fn primitives(functions: &[Function]) -> FxHashSet<&'static str> {
    let mut used = FxHashSet::default();
    for rule in functions.iter().flat_map(|function| &function.rules) {
        rule.body.visit(&mut |expr| match expr.kind {
            Kind::Primitive(name) => _ = used.insert(name),
            Kind::Anonymous => _ = used.insert("_"),
            Kind::Values => _ = used.insert("set1"),
            Kind::ValuesOf(_) => _ = used.insert(SET_FUNCTIONS[expr.args.len()]),
            _ => {}
        });
    }
    used
}

pub(super) const SET_FUNCTIONS: [&str; 8] =
    ["set0", "set1", "set2", "set3", "set4", "set5", "set6", "set7"];

fn imports(names: &Names, used: &FxHashSet<&str>, options: &Options) -> String {
    let mut hidden: Vec<&str> = support::PRELUDE_FUNCTIONS.split_whitespace().collect();
    hidden.retain(|name| names.values.contains(name));
    for (item, constructors) in support::PRELUDE_CONSTRUCTORS {
        let clashes = |name: &String| constructors.split(' ').any(|other| other == name);
        hidden.extend(names.constructors.values().any(clashes).then_some(item));
    }
    let mut sets: Vec<&str> = SET_FUNCTIONS.into_iter().chain(["isEmpty", "notEmpty"]).collect();
    sets.retain(|name| used.contains(name));
    if used.contains("valueList") {
        sets.extend(["Values", "foldValues", "mapValues"]);
    }
    let line = |start: &str, items: Vec<&str>| match items.is_empty() {
        true => String::new(),
        false => format!("import {start} ({})\n", items.join(", ")),
    };
    let lines = line("Prelude hiding", hidden) + &line(&options.set_functions, sets);
    if lines.is_empty() { lines } else { format!("\n{lines}") }
}

fn with_own_names(definition: &str, plan: &Plan, names: &Names) -> String {
    let mut text = definition.to_string();
    let boxes = [
        (boxed::INT, 1, "{Num}", "{Term}"),
        (boxed::NIL, 0, "{Nil}", "{List}"),
        (boxed::CONS, 2, "{Cons}", "{List}"),
    ];
    for (name, arity, own, ty) in boxes {
        let symbol = Symbol::Functor(name.into(), arity);
        let Some(&(index, number)) = plan.types.constructors.get(&symbol) else { continue };
        let data = &plan.types.data[index];
        text = text
            .replace(own, &names.constructors[&symbol])
            .replace(ty, &own_type(names, index, data));
        if let [element, _] = &data.constructors[number].1[..] {
            text = text.replace("{Element}", &type_text(names, element, false, &|_| false));
        }
    }
    text
}

fn own_type(names: &Names, index: usize, data: &DataType) -> String {
    type_text(
        names,
        &Type::Data(index, (0..data.parameters).map(Type::Var).collect()),
        false,
        &|_| false,
    )
}

fn data_type<'a>(arena: &'a Arena<'a>, names: &Names, index: usize, data: &DataType) -> Doc<'a> {
    let own =
        data.constructors.iter().filter(|(symbol, _)| !names.constructors[symbol].contains(' '));
    let own = own.map(|(symbol, fields)| {
        let fields =
            fields.iter().map(|field| format!(" {}", type_text(names, field, true, &|_| false)));
        names.constructors[symbol].clone() + &fields.collect::<String>()
    });
    let mut all: Vec<String> = own.collect();
    all.sort_by_key(|text| text.contains(' '));
    all.extend(names.wrappers[index].iter().map(|(name, field)| format!("{name} {field}")));
    let start = format!("data {} = ", own_type(names, index, data));
    if all.is_empty() {
        // An open type that the program never fills.
        return arena.text(format!("type {} = ()", names.types[index]));
    }
    let separator = arena.softline().append("| ");
    arena.text(start).append(arena.intersperse(all, separator)).nest(2)
}

/// A type; `is_unit` says which variables stand for `()`. The data type `usize::MAX` is a tuple.
pub(super) fn type_text(
    names: &Names,
    ty: &Type,
    is_argument: bool,
    is_unit: &dyn Fn(usize) -> bool,
) -> String {
    match ty {
        Type::Var(n) if is_unit(*n) => "()".into(),
        Type::Var(n @ 0..26) => char::from(b'a' + *n as u8).into(),
        Type::Var(n) => format!("t{n}"),
        Type::Int => "Int".into(),
        Type::Float => "Float".into(),
        Type::List(element) => format!("[{}]", type_text(names, element, false, is_unit)),
        Type::Data(usize::MAX, items) => tuple_text(
            items.iter().map(|item| type_text(names, item, false, is_unit)).collect(),
            false,
        ),
        Type::Data(data, args) => {
            let args: String =
                args.iter().map(|a| format!(" {}", type_text(names, a, true, is_unit))).collect();
            let name = &names.types[*data];
            if is_argument && !args.is_empty() {
                format!("({name}{args})")
            } else {
                format!("{name}{args}")
            }
        }
    }
}

/// Nests as [`crate::ir::functional::Expr::tuple`] does, but for an answer of moderate length.
fn tuple_text(items: Vec<String>, is_answer: bool) -> String {
    if items.len() > if is_answer { 15 } else { 7 } {
        let chunks = items.chunks(7).map(|chunk| tuple_text(chunk.to_vec(), false));
        return tuple_text(chunks.collect(), false);
    }
    match &items[..] {
        [] => "Bool".into(),
        [only] => only.clone(),
        _ => format!("({})", items.join(", ")),
    }
}

/// A signature in the pieces between which a line may break.
pub(super) fn signature_parts(names: &Names, signature: &Signature, data: &[usize]) -> Vec<String> {
    let text = |ty: &Type| type_text(names, ty, false, &|_| signature.is_main);
    let result =
        tuple_text(signature.results.iter().map(|ty| text(ty)).collect(), signature.is_main);
    let mut parts: Vec<String> =
        signature.inputs.iter().map(|ty| text(ty)).chain([result]).collect();
    parts[1..].iter_mut().for_each(|part| part.insert_str(0, "-> "));
    let context: Vec<String> =
        data.iter().map(|&n| format!("Data {}", text(&Type::Var(n)))).collect();
    match &context[..] {
        [] => {}
        [only] => parts.insert(0, format!("{only} =>")),
        _ => parts.insert(0, format!("({}) =>", context.join(", "))),
    }
    parts
}

fn function<'a>(
    arena: &'a Arena<'a>,
    plan: &Plan,
    names: &'a Names,
    function: &'a Function,
    data: &[usize],
) -> Doc<'a> {
    let name = &names.functions[&function.callee];
    let parts = signature_parts(names, &Signature::of(plan, function.callee), data);
    let signature =
        arena.text(name).append(" :: ").append(arena.intersperse(parts, arena.softline()).nest(2));
    let mut doc = arena.nil();
    for (number, rule) in function.rules.iter().enumerate() {
        let mut comments = comment(&rule.comments);
        if number == 0 {
            comments += &comment(&notes(plan, function));
        }
        for line in comments.lines() {
            doc = doc.append(line.to_string()).append(arena.hardline());
        }
        if number == 0 {
            doc = doc.append(signature.clone()).append(arena.hardline());
        }
        doc = doc.append(Layout::rule(arena, names, name, rule));
        if number + 1 < function.rules.len() {
            doc = doc.append(arena.hardline());
        }
    }
    doc
}

/// What a reader must know to call the function as they would the predicate.
fn notes(plan: &Plan, function: &Function) -> Vec<String> {
    let index = function.callee.predicate;
    let (key, results) = (plan.key(index), plan.results_of(function.callee));
    let shown = || key.to_string().replace('$', "");
    let list = |positions: &[usize]| {
        let numbers: Vec<String> = positions.iter().map(|n| (n + 1).to_string()).collect();
        format!(
            "argument{} {} of {}",
            if numbers.len() > 1 { "s" } else { "" },
            numbers.join(", "),
            shown()
        )
    };
    let mut notes = Vec::new();
    match plan.roles[index] {
        Role::Main => return notes,
        _ if function.callee.twin => {
            notes.push(format!("{} as a relation, in Prolog's order of goals.", shown()))
        }
        Role::BoundOutputs(original) => {
            notes.push(format!(
                "{}, for calls whose outputs are bound already.",
                plan.key(original)
            ));
        }
        _ => {}
    }
    if !results.is_empty() && results != [key.arity - 1] {
        notes.push(format!("The result is {}.", list(results)));
    }
    let tested: Vec<usize> = plan.needs.tested[index].clone();
    if !tested.is_empty() {
        notes.push(format!("Assumed ground at a call: {}.", list(&tested)));
    }
    if !plan.unbound[index].is_empty() {
        notes.push(format!(
            "Assumed unbound at a call, because of a cut: {}.",
            list(&plan.unbound[index])
        ));
    }
    notes
}

/// Line comments. No character in `lines` can end one early, or turn it into an operator.
fn comment(lines: &[String]) -> String {
    let breaks_line = |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}');
    let lines = lines.iter().flat_map(|line| line.split(breaks_line));
    // The `!` of a PlDoc line means nothing in Curry.
    let lines = lines.map(|line| line.strip_prefix("! ").unwrap_or(line));
    lines.map(|line| format!("-- {line}").trim_end().to_string() + "\n").collect()
}
