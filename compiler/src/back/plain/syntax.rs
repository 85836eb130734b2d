//! Rust statements, and how a person would write them.
//!
//! ```text
//! If([a], [If([b], [Return(x)], [])], []), Return(y)   ==>   if a && b { return x; }  y
//! ```

use crate::back::rust_text::code::Code;

/// A condition, and the one that holds when it does not.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Test {
        holds: String,
        fails: String,
    },
    /// `let pattern = value`.
    Matches(String, String),
}

impl Condition {
    /// A call, or another expression that `!` applies to as it stands.
    pub fn of(expression: String) -> Condition {
        Condition::Test { fails: format!("!{expression}"), holds: expression }
    }

    /// This lower bound and that upper one as a range, if they are constants for the same local.
    fn range(&self, upper: &Condition) -> Option<Condition> {
        let (lower, upper) = (self.text(), upper.text());
        let (name, low) = lower.split_once(" >= ")?;
        let high = upper.strip_prefix(name)?.strip_prefix(" <")?;
        let (sign, high) = high.split_once(' ')?;
        let is_local =
            name.trim_start_matches('*').chars().all(|c| c.is_alphanumeric() || c == '_');
        let local = name.strip_prefix('*').map_or_else(|| format!("&{name}"), String::from);
        (is_local
            && [low, high].iter().all(|bound| {
                bound.replace('_', "").parse::<f64>().is_ok()
                    && !bound.contains(char::is_alphabetic)
            }))
        .then(|| Condition::of(format!("({low}..{sign}{high}).contains({local})")))
    }

    fn text(&self) -> String {
        match self {
            Condition::Test { holds, .. } => holds.clone(),
            Condition::Matches(pattern, value) => format!("let {pattern} = {value}"),
        }
    }
}

/// Conditions are joined by `&&` up to this length.
const MAX_CHAIN: usize = 84;

pub type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// A statement after which control goes on, without its semicolon.
    Line(String),
    /// A macro that never returns.
    Diverge(String),
    /// Leaves the function or the closure, or the block with this label, with a value.
    Leave(Option<String>, String),
    Continue,
    If(Vec<Condition>, Block, Block),
    Match(String, Vec<(String, Block)>),
    Loop(Block),
    For(String, Block),
    /// A block that can be left, and the pattern that its value is bound to, if it has one.
    Labelled {
        binding: Option<String>,
        label: String,
        body: Block,
    },
    /// The text before a closure's body, that body, and the text after it.
    Closure(String, Block, String),
}

/// Whether control never reaches the end of a block.
pub fn diverges(block: &[Statement]) -> bool {
    match block.last() {
        Some(
            Statement::Diverge(_) | Statement::Leave(..) | Statement::Continue | Statement::Loop(_),
        ) => true,
        Some(Statement::If(_, yes, no)) => diverges(yes) && diverges(no),
        Some(Statement::Match(_, arms)) => arms.iter().all(|arm| diverges(&arm.1)),
        Some(Statement::Labelled { label, body, .. }) => diverges(body) && leaves(body, label) == 0,
        _ => false,
    }
}

/// How often a block leaves the one with this label.
pub fn leaves(block: &[Statement], label: &str) -> usize {
    let count = |statement: &Statement| match statement {
        Statement::Leave(own, _) => usize::from(own.as_deref() == Some(label)),
        Statement::If(_, yes, no) => leaves(yes, label) + leaves(no, label),
        Statement::Match(_, arms) => arms.iter().map(|arm| leaves(&arm.1, label)).sum(),
        Statement::Loop(body) | Statement::For(_, body) | Statement::Labelled { body, .. } => {
            leaves(body, label)
        }
        _ => 0,
    };
    block.iter().map(count).sum()
}

/// `first`, and then `rest` unless that is never reached.
pub fn followed(mut first: Block, rest: Block) -> Block {
    if !diverges(&first) {
        first.extend(rest);
    }
    first
}

/// A two-way branch, in its simplest form.
pub fn branch(condition: Condition, mut yes: Block, no: Block) -> Block {
    match (&mut yes[..], &condition) {
        ([Statement::If(more, inner, other)], _)
            if *other == no
                && (no.is_empty() || diverges(&no))
                && more
                    .iter()
                    .chain([&condition])
                    .map(|own| own.text().len() + 4)
                    .sum::<usize>()
                    <= MAX_CHAIN =>
        {
            match condition.range(&more[0]).or_else(|| more[0].range(&condition)) {
                Some(range) => more[0] = range,
                None => more.insert(0, condition),
            }
            vec![Statement::If(std::mem::take(more), std::mem::take(inner), no)]
        }
        ([], Condition::Test { holds, .. }) if no.is_empty() => {
            vec![Statement::Line(format!("let _ = {holds}"))]
        }
        ([], Condition::Test { holds, fails }) => {
            branch(Condition::Test { holds: fails.clone(), fails: holds.clone() }, no, Vec::new())
        }
        ([], Condition::Matches(pattern, value)) => {
            let matches = format!("matches!({value}, {pattern})");
            branch(Condition::of(matches), Vec::new(), no)
        }
        _ => vec![Statement::If(vec![condition], yes, no)],
    }
}

/// What happens when control reaches the end of a block.
#[derive(Clone, Copy, PartialEq)]
pub enum End<'a> {
    GoesOn,
    /// Its value is that of the function, or of the block with this label.
    Value(Option<&'a str>),
    /// The loop goes round.
    Repeats,
}

/// The value of a block, if it is nothing more.
fn value<'a>(block: &'a [Statement], end: End) -> Option<&'a str> {
    match block {
        [Statement::Leave(label, value)] if End::Value(label.as_deref()) == end => Some(value),
        _ => None,
    }
}

fn jump(label: &Option<String>, value: &str) -> String {
    let word = label.as_ref().map_or("return".to_owned(), |label| format!("break '{label}"));
    if value.is_empty() { word } else { format!("{word} {value}") }
}

/// The statement that gives `true` or `false` by a condition, as one expression.
fn truth(conditions: &[Condition], yes: &Block, no: &Block) -> Option<Statement> {
    let ([Statement::Leave(label, yes)], [Statement::Leave(same, no)]) = (&yes[..], &no[..]) else {
        return None;
    };
    let (before, after) = if yes.starts_with("Ok(") { ("Ok(", ")") } else { ("", "") };
    let part = |condition: &Condition| match condition {
        Condition::Test { holds, .. } => Some(holds.clone()),
        Condition::Matches(pattern, value) if pattern == "Some(_)" => {
            Some(format!("{value}.is_some()"))
        }
        Condition::Matches(pattern, value) => {
            (conditions.len() == 1).then(|| format!("matches!({value}, {pattern})"))
        }
    };
    let (truth, falsity) = (format!("{before}true{after}"), format!("{before}false{after}"));
    let all = conditions.iter().map(part).collect::<Option<Vec<String>>>()?.join(" && ");
    let expression = match conditions {
        _ if label != same => return None,
        _ if (yes, no) == (&truth, &falsity) => all,
        [Condition::Test { fails, .. }] if (yes, no) == (&falsity, &truth) => fails.clone(),
        _ if (yes, no) == (&falsity, &truth) => format!("!({all})"),
        _ => return None,
    };
    Some(Statement::Leave(label.clone(), format!("{before}{expression}{after}")))
}

/// Whether the end of the block makes each of its ways to leave `label` needless.
fn only_ends(block: &[Statement], label: &str) -> bool {
    let Some((last, earlier)) = block.split_last() else { return true };
    leaves(earlier, label) == 0
        && match last {
            Statement::If(_, yes, no) => only_ends(yes, label) && only_ends(no, label),
            Statement::Match(_, arms) => arms.iter().all(|arm| only_ends(&arm.1, label)),
            Statement::Leave(..) => true,
            _ => leaves(std::slice::from_ref(last), label) == 0,
        }
}

pub fn print(block: &[Statement], end: End) -> Code {
    // A name that is only given back needs no `let`.
    if let [earlier @ .., Statement::Line(line), Statement::Leave(label, name)] = block
        && let Some(value) = line.strip_prefix(&format!("let {name} = "))
    {
        return print(&[earlier, &[Statement::Leave(label.clone(), value.into())]].concat(), end);
    }
    let mut code = Code::default();
    for (index, statement) in block.iter().enumerate() {
        print_one(statement, if index + 1 == block.len() { end } else { End::GoesOn }, &mut code);
    }
    code
}

fn print_one(statement: &Statement, end: End, code: &mut Code) {
    match statement {
        Statement::Line(text) => code.line(format!("{text};")),
        Statement::Diverge(text) => code.line(text),
        Statement::Leave(label, value) if End::Value(label.as_deref()) == end => {
            (!value.is_empty()).then(|| code.line(value));
        }
        Statement::Leave(label, value) => code.line(jump(label, value) + ";"),
        Statement::Continue => _ = (end != End::Repeats).then(|| code.line("continue;")),
        Statement::If(conditions, yes, no) => print_if(conditions, yes, no, end, code),
        Statement::Match(subject, arms) => {
            let mut lines = Code::default();
            for (pattern, body) in arms {
                match (value(body, end), &body[..]) {
                    (Some(""), _) | (_, []) => lines.line(format!("{pattern} => {{}}")),
                    (Some(value), _) => lines.line(format!("{pattern} => {value},")),
                    (_, [Statement::Leave(label, value)]) => {
                        lines.line(format!("{pattern} => {},", jump(label, value)))
                    }
                    (_, [Statement::Diverge(text)]) => lines.line(format!("{pattern} => {text},")),
                    (_, [Statement::Line(text), Statement::Continue])
                        if end == End::Repeats && !text.starts_with("let ") =>
                    {
                        lines.line(format!("{pattern} => {text},"))
                    }
                    _ => lines.block(format!("{pattern} =>"), print(body, end)),
                }
            }
            code.block(format!("match {subject}"), lines);
        }
        Statement::Loop(body) => code.block("loop", print(body, End::Repeats)),
        Statement::For(heading, body) => code.block(heading, print(body, End::GoesOn)),
        Statement::Labelled { binding, label, body } => {
            let inner = End::Value(Some(label));
            let opening =
                binding.as_ref().map_or(String::new(), |binding| format!("let {binding} = "));
            let close = if binding.is_some() { ";" } else { "" };
            match &body[..] {
                _ if !only_ends(body, label) => {
                    code.chain(vec![(format!("{opening}'{label}:"), print(body, inner))], close)
                }
                _ if binding.is_none() => code.append(print(body, inner)),
                [Statement::If(..) | Statement::Match(..) | Statement::Leave(..)] => {
                    code.append(print(body, inner).enclosed(&opening, close))
                }
                _ => code.chain(vec![(opening.trim_end().to_owned(), print(body, inner))], close),
            }
        }
        Statement::Closure(before, body, after) => {
            code.chain(vec![(before.clone(), print(body, End::Value(None)))], after)
        }
    }
}

fn print_if(conditions: &[Condition], yes: &Block, no: &Block, end: End, code: &mut Code) {
    if let Some(statement) = truth(conditions, yes, no) {
        return print_one(&statement, end, code);
    }
    // A way out that is short goes first, so that the long way needs no nesting.
    if let ([condition], [Statement::Leave(label, exit)]) = (conditions, &no[..])
        && value(yes, end).is_none()
        && (matches!(end, End::Repeats | End::Value(None))
            || label.is_none() && end == End::GoesOn && diverges(yes))
        && (label.is_none() || end != End::Value(label.as_deref()))
    {
        match condition {
            Condition::Test { fails, .. } => {
                code.block(format!("if {fails}"), Code::of(jump(label, exit) + ";"))
            }
            Condition::Matches(pattern, value) => {
                code.line(format!("let {pattern} = {value} else {{ {} }};", jump(label, exit)))
            }
        }
        return code.append(print(yes, end));
    }
    let (mut arms, mut next) = (Vec::new(), (conditions, yes, no));
    loop {
        let opening = if arms.is_empty() { "if" } else { "else if" };
        let all: Vec<String> = next.0.iter().map(Condition::text).collect();
        arms.push((format!("{opening} {}", all.join(" && ")), print(next.1, end)));
        match &next.2[..] {
            [Statement::If(conditions, yes, no)] if truth(conditions, yes, no).is_none() => {
                next = (conditions, yes, no)
            }
            _ => break,
        }
    }
    let rest = print(next.2, end);
    if let ([(opening, _)], Some(yes), Some(no)) = (&arms[..], value(yes, end), value(no, end))
        && !yes.is_empty()
    {
        return code.wrapped(vec![format!("{opening} {{ {yes} }}"), format!("else {{ {no} }}")]);
    }
    // After a branch that returns, the other needs no `else`.
    if end == End::Repeats && arms.len() == 1 && matches!(yes.last(), Some(Statement::Leave(..))) {
        code.chain(arms, "");
        return code.append(rest);
    }
    arms.extend((!rest.is_empty()).then(|| ("else".to_owned(), rest)));
    code.chain(arms, "");
}
