//! What a user can set about a machine, and what it counts.

/// The limits of a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// How many bytes the stacks may take. Past it comes a catchable `resource_error`.
    pub memory_limit: usize,
    /// How many steps one query may take. A step is a call, a return or a retry.
    pub step_limit: Option<u64>,
    /// Collect garbage at nearly every chance, to test the collector.
    pub collect_often: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        let memory_limit = if usize::BITS < 64 { 128 << 20 } else { 2 << 30 };
        Settings { memory_limit, step_limit: None, collect_often: false }
    }
}

impl Settings {
    /// Reads a size such as `512M` or `2GB`. The units are powers of 1,024.
    ///
    /// # Errors
    /// A message for the user, when the text is not a size of at least one megabyte.
    pub fn parse_size(text: &str) -> Result<usize, String> {
        let lower = text.trim().to_ascii_lowercase();
        let digits = lower.trim_end_matches(char::is_alphabetic);
        let unit: Option<u64> = match &lower[digits.len()..] {
            "" | "b" => Some(1),
            "k" | "kb" | "kib" => Some(1 << 10),
            "m" | "mb" | "mib" => Some(1 << 20),
            "g" | "gb" | "gib" => Some(1 << 30),
            _ => None,
        };
        let count: Option<f64> = digits.trim().parse().ok();
        match count.zip(unit).map(|(count, unit)| (count * unit as f64) as usize) {
            Some(bytes) if bytes >= 1 << 20 => Ok(bytes),
            Some(_) => Err("the limit must be at least 1M".to_owned()),
            None => Err("expected a size such as 512M or 2G".to_owned()),
        }
    }
}

/// What a machine has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Calls, returns and retries outside the function tier.
    pub steps: u64,
    /// Choice points pushed.
    pub choice_points: u64,
    /// Delayed calls that were evaluated, under the demand transformation.
    pub thunks: u64,
    /// Garbage collections, in either tier.
    pub collections: u64,
}

impl std::fmt::Display for Statistics {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Statistics { steps, choice_points, thunks, collections } = self;
        writeln!(out, "steps: {steps}\nchoice points: {choice_points}")?;
        write!(out, "thunks: {thunks}\ncollections: {collections}")
    }
}
