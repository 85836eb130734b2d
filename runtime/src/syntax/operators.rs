//! The operator table (ISO 6.3.4), which starts as SWI-Prolog's.

use super::Atom;
use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock};

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// Before its operand.
    Prefix,
    /// Between its operands.
    Infix,
    /// After its operand.
    Postfix,
}

/// An operator's fixity and associativity: the second argument of `op/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    /// The specifier that this atom names.
    pub fn from_name(name: &str) -> Option<Specifier> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name)
    }

    /// The atom that names it.
    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    /// Where the operator stands.
    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

/// One definition of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// From 1 to 1200; higher binds more loosely.
    pub priority: u16,
    /// Its fixity and associativity.
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority that its left operand may have.
    pub fn left_priority(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority that its right operand may have.
    pub fn right_priority(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// Why `op/3` refuses a definition (ISO 8.14.3.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorError {
    /// `domain_error(operator_priority, P)`: the priority is not from 0 to 1200.
    Priority,
    /// `permission_error(modify, operator, ',')`.
    Modify,
    /// `permission_error(create, operator, Name)`: the name is `[]` or `{}`, or it is `|` and
    /// would not be infix above 1000.
    Create,
}

type Table = FxHashMap<Atom, [Option<Operator>; 3]>;

/// An operator table, and the flags that change how tokens are read and written.
///
/// Creating and cloning one allocates nothing until it is changed.
#[derive(Clone, Debug, Default)]
pub struct Operators {
    changed: Option<Arc<Table>>,
    pub(super) back_quotes: BackQuotes,
    pub(super) is_iso: bool,
    pub(super) is_kl1: bool,
}

/// The values of the flag `back_quotes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum BackQuotes {
    #[default]
    Codes,
    Chars,
    String,
    SymbolChar,
}

const ISO: &[(u16, Specifier, &str)] = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1100, Xfy, ";"),
    (1050, Xfy, "-> *->"),
    (1000, Xfy, ","),
    (900, Fy, "\\+"),
    (700, Xfx, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="),
    (600, Xfy, ":"),
    (500, Yfx, "+ - /\\ \\/"),
    (400, Yfx, "* / // << >> div mod rem"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, "- + \\"),
];

const SWI: &[(u16, Specifier, &str)] = &[
    (1200, Xfx, "=>"),
    (1150, Fx, "discontiguous dynamic initialization meta_predicate module_transparent"),
    (1150, Fx, "multifile public table thread_initialization thread_local volatile"),
    (1105, Xfy, "|"),
    (800, Xfx, ":="),
    (700, Xfx, "=@= \\=@= as :< >:<"),
    (400, Yfx, "rdiv xor"),
    (1, Fx, "$"),
];

static STANDARD: LazyLock<Table> = LazyLock::new(|| table_of(ISO.iter().chain(SWI)));

fn table_of<'a>(rows: impl Iterator<Item = &'a (u16, Specifier, &'a str)>) -> Table {
    let mut table = Table::default();
    for &(priority, specifier, names) in rows {
        for name in names.split(' ') {
            table.entry(name.into()).or_default()[specifier.fixity() as usize] =
                Some(Operator { priority, specifier });
        }
    }
    table
}

impl Operators {
    /// The table that every program starts with: SWI-Prolog's.
    pub const fn new() -> Operators {
        Operators { changed: None, back_quotes: BackQuotes::Codes, is_iso: false, is_kl1: false }
    }

    /// The operators that all common Prolog systems share: ISO's, `:` and `*->`.
    pub fn portable() -> Operators {
        Operators { changed: Some(Arc::new(table_of(ISO.iter()))), ..Operators::new() }
    }

    /// Sets the flag `back_quotes` or `iso`, and says whether it is one of them and has that value.
    pub fn set_flag(&mut self, flag: &str, value: &str) -> bool {
        match (flag, value) {
            ("back_quotes", "codes") => self.back_quotes = BackQuotes::Codes,
            ("back_quotes", "chars") => self.back_quotes = BackQuotes::Chars,
            ("back_quotes", "string") => self.back_quotes = BackQuotes::String,
            ("back_quotes", "symbol_char") => self.back_quotes = BackQuotes::SymbolChar,
            ("iso", "true" | "false") => self.is_iso = value == "true",
            _ => return false,
        }
        true
    }

    fn table(&self) -> &Table {
        self.changed.as_deref().unwrap_or_else(|| &STANDARD)
    }

    /// The definition of `name` with this fixity.
    pub fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.table().get(name)?[fixity as usize]
    }

    /// Whether `name` is an operator of any fixity.
    pub fn is_operator(&self, name: &str) -> bool {
        self.table().get(name).is_some_and(|entry| entry.iter().any(Option::is_some))
    }

    /// Whether `name` is an operator, and not just one that SWI-Prolog adds to ISO's.
    pub(super) fn is_iso_operator(&self, name: &str) -> bool {
        self.is_operator(name)
            && name != ","
            && !SWI.iter().any(|(_, _, names)| names.split(' ').any(|own| own == name))
    }

    /// `op(priority, specifier, name)`. Priority 0 removes the definition.
    pub fn define(
        &mut self,
        priority: i64,
        specifier: Specifier,
        name: &str,
    ) -> Result<(), OperatorError> {
        let priority = u16::try_from(priority).ok().filter(|priority| *priority <= 1200);
        let priority = priority.ok_or(OperatorError::Priority)?;
        let fixity = specifier.fixity();
        match name {
            "," => return Err(OperatorError::Modify),
            "[]" | "{}" => return Err(OperatorError::Create),
            "|" if fixity != Fixity::Infix || (1..=1000).contains(&priority) => {
                return Err(OperatorError::Create);
            }
            _ => {}
        }
        let table = self.changed.get_or_insert_with(|| Arc::new(STANDARD.clone()));
        Arc::make_mut(table).entry(name.into()).or_default()[fixity as usize] =
            (priority > 0).then_some(Operator { priority, specifier });
        Ok(())
    }

    /// Every definition, in an order that depends on the definitions alone.
    pub fn iter(&self) -> impl Iterator<Item = (&Atom, Operator)> {
        let mut entries: Vec<_> = self.table().iter().collect();
        entries.sort_unstable_by_key(|(name, _)| *name);
        entries
            .into_iter()
            .flat_map(|(name, entry)| entry.iter().flatten().map(move |op| (name, *op)))
    }
}
