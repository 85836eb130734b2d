//! The operations of a run as calls, for a procedure that is too large to have them inlined.

use super::{Primitive, Run, Site, Step, Word};
use std::ops::{Deref, DerefMut};

pub struct Compact<'r, 'a>(pub &'r mut Run<'a>);

macro_rules! outlined {
    ($($name:ident($($arg:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline(never)]
        pub fn $name(&mut self, $($arg: $kind),*) -> $result {
            self.0.$name($($arg),*)
        }
    )*};
}

impl Compact<'_, '_> {
    outlined! {
        read(term: Word) -> Word;
        var(name: Word) -> Word;
        make(functor: Word, args: &[Word]) -> Word;
        unify(site: Site, left: Word, right: Word) -> Step;
        start(site: Site, procedure: usize, args: &[Word]) -> ();
        start_at(site: Site, priority: (bool, Word), procedure: usize, args: &[Word]) -> Step;
        assign(site: Site, procedure: usize, result: Word, formula: Word) -> Step;
    }

    #[inline(never)]
    pub fn constant(&self, number: usize) -> Word {
        self.0.constant(number)
    }

    #[inline(never)]
    pub fn small(&self, term: Word) -> Option<i64> {
        self.0.small(term)
    }

    #[inline(never)]
    pub fn test<const N: usize, const K: usize>(
        &mut self,
        primitive: Primitive,
        inputs: [Word; N],
    ) -> Option<[Word; K]> {
        self.0.test(primitive, inputs)
    }
}

impl<'a> Deref for Compact<'_, 'a> {
    type Target = Run<'a>;

    #[inline]
    fn deref(&self) -> &Run<'a> {
        self.0
    }
}

impl<'a> DerefMut for Compact<'_, 'a> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Run<'a> {
        self.0
    }
}
