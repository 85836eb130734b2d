//! The last few answers of a hash table whose keys are atoms or functors.
//!
//! A lookup in the table is a long chain of dependent instructions. One here is a load and a test.

use crate::heap::Word;

/// At most `N` keys with their values.
#[derive(Clone)]
pub struct Recent<V, const N: usize>([(Word, V); N]);

impl<V: Copy, const N: usize> Recent<V, N> {
    /// It holds no key at first, and any `filler` will do.
    pub fn new(filler: V) -> Self {
        Recent([(Word::UNBOUND, filler); N])
    }

    #[inline(always)]
    fn place(key: Word) -> usize {
        ((key.0 >> 3) + 5 * (key.0 >> 32)) as usize % N
    }

    #[inline(always)]
    pub fn get(&self, key: Word) -> Option<V> {
        let (own, value) = self.0[Self::place(key)];
        (own == key).then_some(value)
    }

    /// Remembers a value, and gives it back.
    pub fn note(&mut self, key: Word, value: V) -> V {
        self.0[Self::place(key)] = (key, value);
        value
    }
}
