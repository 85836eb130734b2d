//! Support code that appears in the output only when it is used.
//!
//! A support file is a list of pieces. Each starts with a line such as `--# showTerm: Term quote`,
//! which gives its name and the pieces that it needs.

use indexmap::IndexSet;

/// The pieces of one support file that the output needs.
#[derive(Clone)]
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
        if self.wanted.insert(name) {
            let (_, needs, _) =
                self.pieces().find(|piece| piece.0 == name).expect("a piece of the file");
            needs.split_whitespace().for_each(|needed| _ = self.want(needed));
        }
        name
    }

    /// The name and the text of the piece with this name.
    pub fn piece(&self, name: &str) -> Option<(&'static str, &'static str)> {
        self.pieces().find(|piece| piece.0 == name).map(|(name, _, text)| (name, text))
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
