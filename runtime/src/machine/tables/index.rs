//! A hash index of numbered things that are kept elsewhere.

use crate::heap::Word;

/// Open addressing. A slot holds a thing's hash, and its number plus one.
#[derive(Default)]
pub struct Index {
    slots: Box<[(u32, u32)]>,
    count: usize,
}

/// The hash of some words.
#[inline(always)]
pub fn hash(words: &[Word]) -> u32 {
    let mix = |state: u64, word: &Word| {
        (state.rotate_left(29) ^ word.0).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let state = words.iter().fold(0, mix);
    ((state ^ state >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

impl Index {
    /// Roughly what an entry takes.
    pub const ENTRY_BYTES: usize = 16;

    /// The place of the slot that `is_wanted` accepts, or else of a free one.
    #[inline(always)]
    fn probe(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut place = hash as usize & mask;
        while let (own, entry @ 1..) = self.slots[place]
            && !(own == hash && is_wanted(entry as usize - 1))
        {
            place = (place + 1) & mask;
        }
        place
    }

    /// The number of the thing that `is_wanted` accepts. If there is none, `new` is entered.
    #[inline(always)]
    pub fn find_or_add(
        &mut self,
        hash: u32,
        new: usize,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if 4 * self.count >= 3 * self.slots.len() {
            self.grow();
        }
        let place = self.probe(hash, is_wanted);
        let found = (self.slots[place].1 as usize).checked_sub(1);
        if found.is_none() {
            self.slots[place] = (hash, new as u32 + 1);
            self.count += 1;
        }
        found
    }

    /// Gives an entry another number.
    pub fn renumber(&mut self, hash: u32, old: usize, new: usize) {
        let place = self.probe(hash, |number| number == old);
        self.slots[place].1 = new as u32 + 1;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![(0, 0); (2 * self.slots.len()).max(4)].into();
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.1 != 0 {
                self.slots[self.probe(slot.0, |_| false)] = slot;
            }
        }
    }
}
