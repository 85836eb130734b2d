//! How a body behaves: how many answers it has, and what else it may do.

/// The most answers that there can be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answers {
    None,
    #[default]
    One,
    /// Several, or one after which backtracking has more to do.
    Many,
}

/// The default is that of a body that just gives one answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub answers: Answers,
    pub can_fail: bool,
    /// It reads or writes.
    pub effects: bool,
    /// It may throw a ball, or evaluate an expression that has no value.
    pub throws: bool,
    /// It computes with integers that may leave 64 bits.
    pub overflows: bool,
    /// It catches a ball, or may throw one that is caught.
    pub handles: bool,
}

impl Shape {
    pub const FAILURE: Shape = Shape {
        answers: Answers::None,
        can_fail: true,
        effects: false,
        throws: false,
        overflows: false,
        handles: false,
    };

    /// This, after what `other` may do besides giving answers.
    #[must_use]
    pub fn after(self, other: Shape) -> Shape {
        Shape {
            effects: self.effects || other.effects,
            throws: self.throws || other.throws,
            overflows: self.overflows || other.overflows,
            handles: self.handles || other.handles,
            ..self
        }
    }

    /// One of two branches.
    #[must_use]
    pub fn or(self, other: Shape) -> Shape {
        let (answers, can_fail) =
            (self.answers.max(other.answers), self.can_fail || other.can_fail);
        Shape { answers, can_fail, ..self.after(other) }
    }

    pub fn is_many(self) -> bool {
        self.answers == Answers::Many
    }
}
