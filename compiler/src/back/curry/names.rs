//! Curry names for predicates, constructors and variables. Different things get different names.

use super::support;
use crate::analysis::Symbol;
use crate::analysis::types::{DataType, Type, boxed};
use crate::back::type_names;
use crate::ir::functional::Callee;
use crate::passes::functional::{Plan, Role};
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// A type with more number literals than this holds them in one constructor, as `Num 7`.
const MAX_LITERALS: usize = 4;

/// The names of a module.
#[derive(Default)]
pub struct Names {
    /// The name of each function.
    pub functions: FxHashMap<Callee, String>,
    /// The text of each constructor. That of a boxed number may be an application: `Num 7`.
    pub constructors: FxHashMap<Symbol, String>,
    /// The name of each data type.
    pub types: Vec<String>,
    /// For each data type, the constructors that hold its number literals, with their fields.
    pub(super) wrappers: Vec<Vec<(String, &'static str)>>,
    pub(super) values: Space,
    /// The names of the constructors.
    capitals: Space,
    /// The data type that the support code defines.
    pub(super) universal: Option<usize>,
    /// The data type that is written as a tuple.
    pub(super) pair: Option<usize>,
}

/// The names in use in one name space.
#[derive(Default)]
pub(super) struct Space {
    taken: FxHashSet<String>,
    next: FxHashMap<String, usize>,
}

impl Space {
    pub fn reserving(words: &str) -> Space {
        Space { taken: words.split_whitespace().map(String::from).collect(), ..Space::default() }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes `wish`, or else `wish'`, or else `wish` with a number.
    pub fn take(&mut self, wish: String) -> String {
        self.take_unless(wish, |_| false)
    }

    fn take_unless(&mut self, wish: String, is_banned: impl Fn(&str) -> bool) -> String {
        let mut name = wish.clone();
        while is_banned(&name) || !self.taken.insert(name.clone()) {
            let attempt = self.next.entry(wish.clone()).or_default();
            *attempt += 1;
            name = if *attempt == 1 { format!("{wish}'") } else { format!("{wish}'{attempt}") };
        }
        name
    }
}

impl Names {
    /// Names the data types of `plan`, and `functions`.
    pub fn new(plan: &Plan, functions: impl Iterator<Item = Callee>) -> Names {
        Names::beside(None, plan, functions)
    }

    /// The same for a module with a deterministic route, whose `universal` type is this one.
    pub(super) fn beside(
        universal: Option<usize>,
        plan: &Plan,
        functions: impl Iterator<Item = Callee>,
    ) -> Names {
        let methods = if universal.is_some() { support::METHODS } else { "" };
        let values = Space::reserving(&format!("{} {methods}", support::RESERVED));
        let mut names = Names { values, universal, ..Names::default() };
        names.types = name_types(plan);
        for callee in functions {
            let key = plan.key(callee.predicate);
            let base = lower(&key.name);
            let name = match plan.roles[callee.predicate] {
                Role::Main => "main".into(),
                _ if callee.twin => names.values.take(format!("{base}Rel")),
                _ => take_with_arity(&mut names.values, base, key.arity),
            };
            names.functions.insert(callee, name);
        }
        let mut space = Space::reserving("True False");
        let symbols = plan.types.data.iter().flat_map(|data| &data.constructors).map(|c| &c.0);
        let mut symbols: Vec<&Symbol> = symbols.filter(|s| boxed::number(s).is_none()).collect();
        // Plain atoms have the first choice.
        symbols.sort_by_key(
            |s| !matches!(s, Symbol::Functor(n, _) if n.starts_with(char::is_lowercase)),
        );
        for symbol in symbols {
            let name = take_with_arity(&mut space, constructor(symbol), symbol.arity());
            names.constructors.insert(symbol.clone(), name);
        }
        for (index, data) in plan.types.data.iter().enumerate() {
            if names.types[index] == "Bool" {
                let own = data.constructors.iter().map(|(s, _)| (s.clone(), constructor(s)));
                names.constructors.extend(own);
            }
            names.name_numbers(data, &mut space);
        }
        Names { capitals: space, ..names }
    }

    /// Writes `A - B` as a tuple, if it has a type of its own.
    pub(super) fn use_tuples(&mut self, plan: &Plan) {
        let minus = Symbol::Functor("-".into(), 2);
        let only = [(minus.clone(), vec![Type::Var(0), Type::Var(1)])];
        self.pair = plan.types.data.iter().position(|data| data.constructors == only);
        self.constructors.extend(self.pair.map(|_| (minus, "(,)".into())));
    }

    /// Frees the name of a function that is not written.
    pub(super) fn release(&mut self, callee: Callee) {
        self.functions
            .remove(&callee)
            .into_iter()
            .for_each(|name| _ = self.values.taken.remove(&name));
    }

    pub(super) fn is_in_use(&self, name: &str) -> bool {
        self.values.contains(name)
    }

    /// The items of the Prelude that the program's own names hide.
    pub(super) fn hidden(&self) -> impl Iterator<Item = &'static str> {
        let functions = support::PRELUDE_FUNCTIONS.split_whitespace();
        let types = support::PRELUDE_CONSTRUCTORS.into_iter().filter(|own| self.hides(own.1));
        functions
            .filter(|name| self.is_in_use(name) && !self.is_reserved(name))
            .chain(types.map(|own| own.0))
    }

    fn is_reserved(&self, name: &str) -> bool {
        let methods = support::METHODS.split(' ').filter(|_| self.universal.is_some());
        support::RESERVED.split_whitespace().chain(methods).any(|word| word == name)
    }

    fn hides(&self, constructors: &str) -> bool {
        constructors.split(' ').any(|name| self.capitals.contains(name))
    }

    /// How the module refers to a word of the Prelude or of the support code.
    pub(super) fn spelled(&self, word: &str) -> String {
        let is_among = |words: &str| words.split_whitespace().any(|own| own == word);
        let is_taken = |name: &str| match () {
            () if support::TYPES.contains(&word) => self.types.iter().any(|own| own == name),
            () => self.capitals.contains(name) || self.is_in_use(name),
        };
        let is_hidden = |&(item, constructors): &(&str, &str)| {
            word.starts_with(char::is_uppercase)
                && (is_among(item) || is_among(constructors))
                && self.hides(constructors)
        };
        match self.universal {
            Some(universal) if word == "Term" => self.types[universal].clone(),
            _ if support::PRELUDE_CONSTRUCTORS.iter().any(is_hidden) => format!("Prelude.{word}"),
            _ if !is_taken(word) || self.is_reserved(word) => word.into(),
            _ if is_among(support::PRELUDE_FUNCTIONS) => format!("Prelude.{word}"),
            _ if support::pieces().names().any(|name| name == word) => {
                let mut primed = (1..).map(|count| format!("{word}{}", "'".repeat(count)));
                primed.find(|name| !is_taken(name)).unwrap_or_default()
            }
            _ => word.into(),
        }
    }

    fn name_numbers(&mut self, data: &DataType, space: &mut Space) {
        let symbols = || data.constructors.iter().map(|(symbol, _)| symbol);
        let numbers: Vec<_> = symbols().filter_map(|s| Some((s, boxed::number(s)?))).collect();
        let any_int = Symbol::Functor(boxed::INT.into(), 1);
        let mut int = symbols().any(|s| *s == any_int).then(|| self.constructors[&any_int].clone());
        let (mut float, mut wrappers) = (None, Vec::new());
        let is_wrapped = int.is_some() || numbers.len() > MAX_LITERALS;
        for (symbol, number) in numbers {
            let mut wrap = |known: &mut Option<String>, wish: &str, field| {
                let name = known.get_or_insert_with(|| {
                    wrappers.push((space.take(wish.into()), field));
                    wrappers[wrappers.len() - 1].0.clone()
                });
                format!("{name} {}", number_text(&number))
            };
            let name = match number {
                Term::Float(_) => wrap(&mut float, "Real", "Float"),
                _ if is_wrapped => wrap(&mut int, "Num", "Int"),
                Term::Int(0) if !space.contains("O") => space.take("O".into()),
                Term::Int(value @ 0..) => space.take(format!("N{value}")),
                _ => space
                    .take(format!("Minus{}", number_text(&number).trim_matches(['(', '-', ')']))),
            };
            self.constructors.insert(symbol.clone(), name);
        }
        self.wrappers.push(wrappers);
    }

    /// Names for the variables of a rule, where `used` says which of them occur. The rule also
    /// needs `words`.
    pub(super) fn locals(
        &self,
        wishes: &[Option<Atom>],
        used: &[bool],
        words: &[&str],
    ) -> Vec<String> {
        let mut space = Space::default();
        let mut names = vec![String::new(); wishes.len()];
        let is_banned =
            |name: &str| self.is_in_use(name) || words.contains(&name.trim_end_matches('\''));
        let mut spare = (0..).map(|n| match n {
            0..3 => ["x", "y", "z"][n].to_string(),
            _ => format!("x{}", n - 2),
        });
        for (n, wish) in wishes.iter().enumerate().filter(|(n, _)| used[*n]) {
            names[n] =
                wish.as_ref().map_or(String::new(), |w| space.take_unless(lower(w), is_banned));
        }
        for n in (0..wishes.len()).filter(|&n| used[n] && wishes[n].is_none()) {
            names[n] =
                spare.find(|name| !space.contains(name) && !is_banned(name)).unwrap_or_default();
        }
        names
    }
}

/// A name for each of the plan's data types. `Bool` stands for the Prelude's own type.
fn name_types(plan: &Plan) -> Vec<String> {
    let (mut space, mut counts) = (Space::reserving(support::PRELUDE_TYPES), FxHashMap::default());
    let name = |wish: String| {
        if wish == type_names::BOOL {
            return "Bool".into();
        }
        let wish = upper(&wish);
        let count = counts.entry(wish.clone()).or_insert(0);
        *count += 1;
        space.take(if *count == 1 { wish } else { format!("{wish}{count}") })
    };
    type_names::wishes(&plan.types, type_names::hints(plan)).into_iter().map(name).collect()
}

fn take_with_arity(space: &mut Space, base: String, arity: usize) -> String {
    let is_keyword = || support::RESERVED.split_whitespace().any(|word| word == base);
    match space.contains(&base) && arity > 0 && !is_keyword() {
        true => space.take(format!("{base}_{arity}")),
        false => space.take(base),
    }
}

/// A string literal, in ASCII.
pub(super) fn string_text(text: &str) -> String {
    let (mut literal, mut is_after_code) = (String::from('"'), false);
    for c in text.chars() {
        let is_code = c != '\n' && !matches!(c, ' '..='~') || is_after_code && c.is_ascii_digit();
        match c {
            _ if is_code => literal += &format!("\\{}", u32::from(c)),
            '\n' => literal += "\\n",
            '"' | '\\' => literal.extend(['\\', c]),
            _ => literal.push(c),
        }
        is_after_code = is_code;
    }
    literal + "\""
}

/// A number or a string as an argument.
pub(super) fn number_text(number: &Term) -> String {
    let text = match number {
        Term::Int(_) | Term::Big(_) => number.to_string(),
        Term::Str(text) => return string_text(text),
        Term::Float(value) => match format!("{value:?}") {
            text if text.contains('.') => text,
            text => text.replacen('e', ".0e", 1),
        },
        _ => String::new(),
    };
    if text.starts_with('-') { format!("({text})") } else { text }
}

pub(super) fn constructor(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Functor(name, _) if name == boxed::INT => "Num".into(),
        Symbol::Functor(name, _) => upper(name.trim_start_matches(boxed::MARK)),
        Symbol::Constant(Term::Str(text)) => format!("Str{}", upper(text)),
        Symbol::Constant(_) => "Constant".into(),
    }
}

/// A legal module name for a file whose name without its extension is `stem`.
pub fn module_name(stem: &str) -> String {
    let legal = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let name: String = stem.chars().map(legal).collect();
    let is_taken =
        name == "Prelude" || support::RESERVED.split_whitespace().any(|w| w == name && w != "main");
    match name.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_taken {
        true => name,
        false => format!("M{name}"),
    }
}

/// An identifier that starts with a capital letter.
pub(super) fn upper(text: &str) -> String {
    let mut name = identifier(text, "C");
    name[..1].make_ascii_uppercase();
    name
}

pub(super) fn lower(text: &str) -> String {
    let mut name = identifier(text.strip_prefix(['$', '_']).unwrap_or(text), "v");
    let end = if name.contains(|c: char| c.is_ascii_lowercase()) { 1 } else { name.len() };
    name[..end].make_ascii_lowercase();
    name
}

/// `text` in ASCII letters, digits and underscores, with `prefix` if no letter comes first.
fn identifier(text: &str, prefix: &str) -> String {
    let has_words = text.contains(|c: char| c.is_ascii_alphanumeric());
    let mut name = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii_alphanumeric() {
            name.push(c);
        } else if c == '_' || has_words && c.is_ascii() {
            name.push('_');
        } else {
            name += &symbol_name(c).map_or_else(|| format!("U{:04X}", c as u32), String::from);
        }
    }
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert_str(0, prefix);
    }
    name
}

fn symbol_name(c: char) -> Option<&'static str> {
    const WORDS: &str = "+Plus -Minus *Times /Slash \\Backslash ^Caret <Less >Greater =Equal \
        ~Tilde :Colon .Dot ?Query @At #Hash &And $Dollar ,Comma ;Semicolon !Bang |Bar (Open \
        )Close [Bracket ]End {Curly }End 'Quote \"Quotes %Percent `Tick";
    let word = WORDS.split(' ').find_map(|entry| entry.strip_prefix(c));
    word.or((c == ' ').then_some("Space"))
}
