//! Writing characters, bytes and terms.

use super::streams::Direction;
use super::{Answer, format};
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::arith::Number;
use crate::machine::nested::Collection;
use crate::machine::streams::{Output, USER_ERROR, USER_OUTPUT};
use crate::machine::{Flow, Machine, Numbering, Raised};
use crate::syntax::{
    Atom, Root, Var, Writable, WriteOptions, deep, format_float, is_symbol, letter_name, write_any,
};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::io;

builtins! {
    Effect "nl"/0 = |m, []| put(m, None, "\n"),
    Effect "nl"/1 = |m, [to]| put(m, Some(to), "\n"),
    Effect "put_char"/1 = |m, [item]| put_char(m, None, item, Machine::expect_char),
    Effect "put_char"/2 = |m, [to, item]| put_char(m, Some(to), item, Machine::expect_char),
    Effect "put_code"/1 = |m, [item]| put_char(m, None, item, Machine::expect_code),
    Effect "put_code"/2 = |m, [to, item]| put_char(m, Some(to), item, Machine::expect_code),
    Effect "put_byte"/1 = |m, [item]| put_byte(m, None, item),
    Effect "put_byte"/2 = |m, [to, item]| put_byte(m, Some(to), item),
    Effect "tab"/1 = |m, [count]| tab(m, None, count),
    Effect "tab"/2 = |m, [to, count]| tab(m, Some(to), count),
    Effect "flush_output"/0 = |m, []| with_output(m, None, None, Output::flush),
    Effect "flush_output"/1 = |m, [to]| with_output(m, Some(to), None, Output::flush),
    Effect "write"/1 = |m, [term]| write(m, None, term, WriteOptions::WRITE),
    Effect "write"/2 = |m, [to, term]| write(m, Some(to), term, WriteOptions::WRITE),
    Effect "writeq"/1 = |m, [term]| write(m, None, term, WriteOptions::WRITEQ),
    Effect "writeq"/2 = |m, [to, term]| write(m, Some(to), term, WriteOptions::WRITEQ),
    Effect "print"/1 = |m, [term]| put_text(m, None, term, Machine::printed_text),
    Effect "print"/2 = |m, [to, term]| put_text(m, Some(to), term, Machine::printed_text),
    Effect "write_canonical"/1 = |m, [term]| put_text(m, None, term, Machine::canonical_text),
    Effect "write_canonical"/2 = |m, [to, term]| put_text(m, Some(to), term, Machine::canonical_text),
    Effect "write_term"/2 = |m, [term, options]| write_term(m, None, term, options),
    Effect "write_term"/3 = |m, [to, term, options]| write_term(m, Some(to), term, options),
    Effect "format"/1 = |m, [text]| write_format(m, None, text, Word::NIL),
    Effect "format"/2 = |m, [text, args]| write_format(m, None, text, args),
    Effect "format"/3 = |m, [to, text, args]| write_format(m, Some(to), text, args),
}

type Names = FxHashMap<Word, Atom>;
type Text = Result<String, Raised>;

/// A resolved term on the heap, and the names of its variables.
#[derive(Clone, Copy)]
struct OnHeap<'t>(Word, &'t (&'t Machine, &'t Names));

/// The root of a boxed number or a variable.
fn rare_root(term: Word, machine: &Machine, names: &Names) -> Root<'static> {
    match Number::of(term) {
        Some(Number::Int(value)) => Root::Int(value),
        Some(Number::Big(value)) => Root::Number(value.to_string()),
        Some(Number::Float(value)) => Root::Number(format_float(value)),
        None => Root::Named(machine.variable_name(term, names)),
    }
}

impl<'t> Writable<'t> for OnHeap<'t> {
    #[inline(always)]
    fn root(self) -> Root<'t> {
        let OnHeap(term, (machine, names)) = self;
        if let Some(value) = term.small() {
            return Root::Int(value);
        }
        match self.name() {
            Some((name, 0)) => Root::Atom(name),
            Some((name, arity)) => Root::Compound(name, arity),
            None if let Some(text) = term.as_string() => Root::Str(text),
            None => rare_root(term, machine, names),
        }
    }

    #[inline(always)]
    fn name(self) -> Option<(&'t str, usize)> {
        let functor = self.0.is_callable().then(|| self.0.goal_functor())?;
        Some((self.1.0.atoms.text(functor.name()), functor.arity()))
    }

    #[inline]
    fn arg(self, index: usize) -> Self {
        OnHeap(self.0.arguments().0.plus(index).get().resolved(), self.1)
    }
}

impl Machine {
    /// A variable that is not in `names` is called after its heap cell.
    fn variable_name(&self, variable: Word, names: &Names) -> String {
        let unnamed = || format!("_{}", variable.cell().above(self.heap_base));
        names.get(&variable).map_or_else(unnamed, Atom::to_string)
    }

    /// Whether a term can be written from the heap: it has no cycle, and passes no limit.
    fn is_modest(&self, term: Word) -> bool {
        const SHORT_BYTES: usize = 256;
        if term.quick_search(|leaf| self.text_bytes(leaf) > SHORT_BYTES) == Some(false) {
            return true;
        }
        let (mut subterms, mut bytes) = (self.subterms(term), 0_usize);
        for _ in 0..crate::platform::MAX_DEPTH {
            let Some(part) = subterms.next() else { return true };
            bytes += CELL_BYTES + self.text_bytes(part.name_and_arity()[0]);
            if subterms.leaves_repeats_out() || bytes > self.settings.memory_limit {
                break;
            }
        }
        false
    }

    /// Appends the text of a term, with these names for its variables.
    fn push_named(
        &mut self,
        out: &mut String,
        term: Word,
        options: WriteOptions,
        names: &Names,
    ) -> Flow {
        if self.is_modest(term) {
            let (operators, context) = (&self.session.namespace.operators, (&*self, names));
            write_any(out, OnHeap(term.resolved(), &context), operators, &options);
            return Ok(());
        }
        let mut numbering = Numbering::default();
        let term = self.export(term, &mut numbering)?;
        let name = |var: Var| self.variable_name(numbering.words[var.index()], names);
        let options = WriteOptions { variable_name: Some(&name), ..options };
        write_any(out, &term, &self.session.namespace.operators, &options);
        Ok(())
    }

    /// Appends the text of a term.
    pub(super) fn push_term(
        &mut self,
        out: &mut String,
        term: Word,
        options: WriteOptions,
    ) -> Flow {
        self.push_named(out, term, options, &Names::default())
    }

    /// The text of a term, with these names for its variables.
    fn named_text(&mut self, term: Word, options: WriteOptions, names: &Names) -> Text {
        let mut text = String::new();
        self.push_named(&mut text, term, options, names).map(|()| text)
    }

    /// The text of a term.
    pub(super) fn term_text(&mut self, term: Word, options: WriteOptions) -> Text {
        self.named_text(term, options, &Names::default())
    }

    /// What `print/1` writes.
    pub(super) fn printed_text(&mut self, term: Word) -> Text {
        let mut names = Names::default();
        let term = self.portrayed(term, &mut names)?;
        self.named_text(term, WriteOptions::WRITEQ, &names)
    }

    /// What a goal writes. It runs once, and its bindings are undone.
    pub(super) fn output_of(&mut self, goal: Word) -> Result<Option<String>, Raised> {
        self.streams.begin_capture();
        let outcome = self.succeeds_nested(goal, Collection::Suspended);
        let text = self.streams.end_capture();
        Ok(if outcome? { text } else { None })
    }

    /// The term with a variable for each part that the program's `portray/1` writes. That text
    /// becomes the variable's name.
    fn portrayed(&mut self, term: Word, names: &mut Names) -> Result<Word, Raised> {
        let hook = self.atom("portray").with_arity(1);
        let id = self.user_procedure(hook)?;
        if !self.is_user_defined(id) || self.outgrows_heap(term) {
            return Ok(term);
        }
        self.portray_parts(hook, term, names)
    }

    fn portray_parts(&mut self, hook: Word, term: Word, names: &mut Names) -> Result<Word, Raised> {
        if term.is_var() {
            return Ok(term);
        }
        self.reserve(term.arguments().1 + 4)?;
        let goal = self.structure(hook, [term]);
        if let Some(text) = self.output_of(goal)? {
            let variable = self.var();
            names.insert(variable, text.into());
            return Ok(variable);
        }
        // The hook sees the elements of a list, and not its tails.
        let is_list = term.is_cons() && term.skip_list().1 == Word::NIL;
        let parts: Vec<Word> =
            if is_list { term.elements().collect() } else { term.args().collect() };
        let parts = parts.into_iter().map(|part| deep(|| self.portray_parts(hook, part, names)));
        match parts.collect::<Result<Vec<Word>, Raised>>()? {
            parts if is_list => self.list(&parts),
            parts => Ok(self.apply(term.name_and_arity()[0], &parts)),
        }
    }

    /// What `write_canonical/1` writes: variables are `A`, `B`, ..., and singletons are `_`.
    pub(super) fn canonical_text(&mut self, term: Word) -> Text {
        if self.is_iso {
            return self.term_text(term, WriteOptions::CANONICAL);
        }
        let mut counts: FxHashMap<Word, usize> = FxHashMap::default();
        self.subterms(term)
            .filter(|term| term.is_var())
            .for_each(|var| *counts.entry(var).or_default() += 1);
        let mut letters = (0..).map(letter_name);
        let names = self.variables(term).into_iter().map(|var| {
            (
                var,
                (counts[&var] > 1)
                    .then(|| letters.next())
                    .flatten()
                    .map_or(Atom::new("_"), Atom::from),
            )
        });
        let names = names.collect();
        self.named_text(term, WriteOptions::CANONICAL, &names)
    }
}

fn with_output(
    m: &mut Machine,
    to: Option<Word>,
    binary: Option<bool>,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> Answer {
    let id = m.usable_stream(to, Direction::Output, binary)?;
    if id == USER_ERROR {
        // This keeps the two in order on one terminal; a failure shows at the next write.
        let _ = m.streams.flush(USER_OUTPUT);
    }
    let Some(output) = m.streams.writer(id) else { return Ok(false) };
    let (result, buffered) = (write(output), output.buffered());
    result.map_err(|error| m.io_error("write", id, &error))?;
    if buffered > m.settings.memory_limit { Err(m.out_of_memory()) } else { Ok(true) }
}

fn put(m: &mut Machine, to: Option<Word>, text: &str) -> Answer {
    with_output(m, to, Some(false), |output| output.write_text(text))
}

fn put_text(
    m: &mut Machine,
    to: Option<Word>,
    term: Word,
    text: impl FnOnce(&mut Machine, Word) -> Text,
) -> Answer {
    let text = text(m, term)?;
    put(m, to, &text)
}

fn put_char(
    m: &mut Machine,
    to: Option<Word>,
    item: Word,
    decode: fn(&mut Machine, Word) -> Result<char, Raised>,
) -> Answer {
    if to.is_some_and(Word::is_var) {
        return Err(m.instantiation_error());
    }
    let character = decode(m, item)?;
    put(m, to, character.encode_utf8(&mut [0; 4]))
}

fn put_byte(m: &mut Machine, to: Option<Word>, item: Word) -> Answer {
    let byte = item
        .small()
        .and_then(|value| u8::try_from(value).ok())
        .ok_or_else(|| m.expected("byte", item))?;
    with_output(m, to, Some(true), |output| output.write_bytes(&[byte]))
}

fn tab(m: &mut Machine, to: Option<Word>, count: Word) -> Answer {
    let count = m.evaluate(count).and_then(|count| m.number(&count))?;
    let count = m.expect_int(count)?.max(0) as usize;
    m.reserve(count / CELL_BYTES)?;
    put(m, to, &" ".repeat(count))
}

fn write(m: &mut Machine, to: Option<Word>, term: Word, options: WriteOptions) -> Answer {
    m.with_buffer(|m, text| {
        if term.is_atomic() && !options.quoted {
            m.push_atomic_text(text, term, "atomic")?;
        } else {
            m.push_term(text, term, options)?;
        }
        put(m, to, text)
    })
}

/// A resolved term with `...` for all that lies deeper than `depth`. Each element of a list
/// counts as one level more than the one before it.
fn abridge(m: &mut Machine, term: Word, depth: i64) -> Result<Word, Raised> {
    let dots = m.atom("...");
    if depth <= 0 || !term.is_compound() {
        return Ok(if depth <= 0 { dots } else { term });
    }
    let mut parts = Vec::new();
    for (index, arg) in term.args().enumerate() {
        let is_tail = term.is_cons() && index == 1;
        parts.push(match arg {
            Word::NIL if is_tail => arg,
            _ if is_tail && depth <= 2 => dots,
            _ => deep(|| abridge(m, arg, depth - 1))?,
        });
    }
    m.reserve(parts.len() + 1)?;
    Ok(m.apply(term.key().name(), &parts))
}

fn write_term(m: &mut Machine, to: Option<Word>, term: Word, list: Word) -> Answer {
    put_text(m, to, term, |m, term| text_with_options(m, term, list))
}

/// What `write_term/2` writes.
pub(super) fn text_with_options(m: &mut Machine, term: Word, list: Word) -> Text {
    /// No more of a cyclic term is shown, whatever `max_depth` says.
    const MAX_CYCLIC_DEPTH: i64 = 10_000;
    let (mut options, mut names) =
        (WriteOptions { unicode_escapes: true, ..WriteOptions::PLAIN }, Names::default());
    let (mut term, mut full_stop, mut new_line) = (term, false, false);
    let mut portrays = false;
    let settings = m.options(list, "write_option")?;
    let operators = m.operators_for(&settings);
    for (name, value, option) in settings {
        let is_on = value == known!("true");
        let is_boolean = is_on || value == known!("false");
        match name.as_str() {
            _ if value.is_var() => return Err(m.instantiation_error()),
            "max_depth" if let Some(depth @ 1..) = value.small() => {
                let depth = if m.is_cyclic(term) { depth.min(MAX_CYCLIC_DEPTH) } else { depth };
                term = abridge(m, term, depth)?;
            }
            "max_depth" if value == Word::int(0) => {}
            "quoted" if is_boolean => options.quoted = is_on,
            "ignore_ops" if is_boolean => options.ignore_ops = is_on,
            "numbervars" if is_boolean => options.numbervars = is_on,
            "fullstop" if is_boolean => full_stop = is_on,
            "nl" if is_boolean => new_line = is_on,
            "portray" | "portrayed" if is_boolean => portrays = is_on,
            "cycles" | "partial" | "dotlists" | "brace_terms" | "no_lists"
                if is_boolean && (name == "cycles" || !is_on) => {}
            "attributes" | "blobs" | "module" if !m.is_iso => {}
            "priority" => options.priority = m.expect_int(value)?.clamp(0, 1200) as u16,
            "spacing" => options.spacing = m.expect_atom(value)? == "next_argument",
            "variable_names" => names = variable_names(m, value, option)?,
            _ => return Err(m.domain_error("write_option", option)),
        }
    }
    if portrays {
        term = m.portrayed(term, &mut names)?;
    }
    let usual = std::mem::replace(&mut m.session.namespace.operators, operators);
    let text = m.named_text(term, options, &names);
    m.session.namespace.operators = usual;
    let mut text = text?;
    if full_stop {
        text += if text.ends_with(is_symbol) { " ." } else { "." };
    }
    text.extend(if new_line { Some('\n') } else { full_stop.then_some(' ') });
    Ok(text)
}

fn variable_names(m: &mut Machine, list: Word, option: Word) -> Result<Names, Raised> {
    let mut names = Names::default();
    if list.skip_list().1.is_nonvar() && list.skip_list().1 != Word::NIL && m.is_iso {
        return Err(m.domain_error("write_option", option));
    }
    for pair in m.expect_list(list)? {
        if m.is_iso && (pair.is_var() || pair.args().next().is_some_and(Word::is_var)) {
            return Err(m.instantiation_error());
        }
        let [name, variable] = pair
            .match_functor(known!("=" / 2))
            .filter(|[name, _]| name.is_atom() || !m.is_iso)
            .ok_or_else(|| m.domain_error("write_option", option))?;
        names.entry(variable).or_insert(m.expect_atom(name)?);
    }
    Ok(names)
}

fn write_format(m: &mut Machine, to: Option<Word>, template: Word, args: Word) -> Answer {
    let template = m.borrow_text(template)?;
    let args: SmallVec<[Word; 8]> =
        if args.skip_list().1 == Word::NIL { args.elements().collect() } else { smallvec![args] };
    m.with_buffer(|m, text| {
        if let Some((sink, form)) = to.and_then(|sink| Some((sink, m.text_sink(sink)?))) {
            format::render(m, &template, &args, 0, text)?;
            return m.fill_sink(sink, text, form);
        }
        let id = m.usable_stream(to, Direction::Output, Some(false))?;
        let column = m.streams.writer(id).map_or(0, |output| output.position.column);
        let outcome = format::render(m, &template, &args, column, text);
        put(m, to, text)?;
        outcome.map(|()| true)
    })
}
