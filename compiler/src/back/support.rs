//! Support code that appears in the output only when it is used.
//!
//! A support file is a list of pieces. Each starts with a line such as `--# showTerm: Term quote`,
//! which gives its name and the pieces that it needs.

use indexmap::IndexSet;

/// The pieces of one support file that the output needs.
pub struct Support {
    text: &'static str,
    /// What the first line of a piece starts with.
    marker: &'static str,
    wanted: IndexSet<&'static str>,
}

impl Support {
    pub fn new(text: &'static str, marker: &'static str) -> Support {
        Support { text, marker, wanted: IndexSet::new() }
    }

    /// Each piece's name, the pieces that it needs, and its text.
    fn pieces(&self) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> + use<> {
        self.text.split(self.marker).skip(1).filter_map(|piece| {
            let (heading, text) = piece.split_once('\n')?;
            let (name, needs) = heading.split_once(": ").unwrap_or((heading, ""));
            Some((name.trim(), needs, text.trim_end()))
        })
    }

    /// Asks for a piece and for those that it needs, and gives its name back.
    pub fn want(&mut self, name: &'static str) -> &'static str {
        self.want_with(name, &|_| Vec::new());
        assert!(self.has(name), "{name} is no piece of the file");
        name
    }

    /// Asks for the piece with this name, if there is one. Besides those that its first line
    /// lists, a piece needs those that `mentioned` finds in its text.
    pub fn want_with(&mut self, name: &str, mentioned: &dyn Fn(&'static str) -> Vec<&'static str>) {
        if !self.has(name)
            && let Some((name, needs, text)) = self.pieces().find(|piece| piece.0 == name)
        {
            self.wanted.insert(name);
            let needed = needs.split_whitespace().chain(mentioned(text));
            needed.for_each(|needed| self.want_with(needed, mentioned));
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.pieces().map(|piece| piece.0)
    }

    pub fn has(&self, name: &str) -> bool {
        self.wanted.contains(name)
    }

    /// The wanted pieces whose names pass a test, in the order of the file.
    pub fn texts(&self, is_chosen: impl Fn(&str) -> bool) -> Vec<&'static str> {
        let chosen = self.pieces().filter(|(name, ..)| self.has(name) && is_chosen(name));
        chosen.map(|(.., text)| text).filter(|text| !text.is_empty()).collect()
    }
}
