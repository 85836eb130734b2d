//! How a Curry expression holds the answers of a body.

use crate::back::curry::syntax::{apply, list, nil, word};
use crate::ir::functional::Expr;
use crate::ir::typed::{Answers, Shape};

/// How many answers there are, and the type that holds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `a`
    One,
    /// `Bool`
    Test,
    /// `Maybe a`
    Maybe,
    /// `[a]`
    Many,
    /// `()`: it runs for its effects, and then fails.
    Loop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monad {
    Pure,
    Io,
    /// `Answers a`, whatever the count: answers, effects and a ball, in their order.
    Stream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub monad: Monad,
    pub count: Count,
    /// Whether each answer is a `Just`, so that `Nothing` can stand for a cut.
    pub is_cut: bool,
}

impl Style {
    pub const LOOP: Style = Style::new(Monad::Io, Count::Loop);
    pub const STREAM: Style = Style::new(Monad::Stream, Count::Many);

    pub const fn new(monad: Monad, count: Count) -> Style {
        Style { monad, count, is_cut: false }
    }

    /// The simplest style for a body whose answers have this many values.
    pub fn of(shape: Shape, values: usize) -> Style {
        let monad = match () {
            () if shape.handles || shape.effects && shape.is_many() => Monad::Stream,
            () if shape.effects => Monad::Io,
            () => Monad::Pure,
        };
        let count = match shape.answers {
            Answers::Many => Count::Many,
            Answers::None if monad == Monad::Io && shape.can_fail => Count::Loop,
            _ if values == 0 && (shape.can_fail || monad == Monad::Pure) => Count::Test,
            _ if shape.can_fail => Count::Maybe,
            _ => Count::One,
        };
        Style::new(monad, count)
    }

    pub fn answer(self, value: Expr) -> Expr {
        let value = if self.is_cut { apply("Just", [value]) } else { value };
        self.returned(match self.count {
            _ if self.monad == Monad::Stream => value,
            Count::Test => word("True"),
            Count::Maybe => apply("Just", [value]),
            Count::Many => list([value]),
            Count::One | Count::Loop => value,
        })
    }

    pub fn failure(self) -> Expr {
        match self.count {
            _ if self.monad == Monad::Stream => word("Done"),
            Count::One => word("failed"),
            Count::Test => self.returned(word("False")),
            Count::Maybe => self.returned(word("Nothing")),
            Count::Many => nil(),
            Count::Loop => self.returned(Expr::tuple(Vec::new())),
        }
    }

    /// How `do` gives a value in this style, if it can be used.
    pub fn wrapper(self) -> Option<&'static str> {
        match self.monad {
            Monad::Pure => (self.count == Count::Maybe).then_some("Just"),
            _ => Some("return"),
        }
    }

    fn returned(self, value: Expr) -> Expr {
        if self.monad == Monad::Pure { value } else { apply("return", [value]) }
    }

    /// The type of such an expression. `value` is that of an answer, as text and as an argument.
    pub fn type_text(
        self,
        [value, argument]: [String; 2],
        spelled: impl Fn(&str) -> String,
    ) -> String {
        let inner = match self.count {
            _ if self.monad == Monad::Stream => {
                return format!("{} {argument}", spelled("Answers"));
            }
            Count::One => [value, argument],
            Count::Test => ["Bool".into(), "Bool".into()],
            Count::Maybe => {
                let text = format!("{} {argument}", spelled("Maybe"));
                [text.clone(), format!("({text})")]
            }
            Count::Many => [format!("[{value}]"), String::new()],
            Count::Loop => ["()".into(), "()".into()],
        };
        let [pure, argument] = inner;
        if self.monad == Monad::Io { format!("IO {argument}") } else { pure }
    }
}
