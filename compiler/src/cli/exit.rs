//! How a command ends.

/// The exit code of a command that stops early. Whatever there was to say has been said.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit(pub u8);

impl Exit {
    /// The goal has no answer.
    pub const NO_ANSWER: Exit = Exit(1);
    /// Bad usage or input, a refusal, an uncaught exception or a resource limit.
    pub const ERROR: Exit = Exit(2);
    /// A deadlock, a stuck goal or a step budget used up.
    pub const NO_VERDICT: Exit = Exit(3);
}

pub type Outcome<T = ()> = Result<T, Exit>;
