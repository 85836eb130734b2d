//! Noticing that a depth-first walk goes round in a cycle, in constant space.

/// One of the compounds that a walk is inside of. Meeting it again proves a cycle. As in Brent's
/// method it moves on at ever longer intervals, so a cycle is found in time that is linear in the
/// way to it and round it, however large the heap is.
pub struct Landmark<T> {
    /// The compound, and how many others the walk had put aside when it entered that.
    place: Option<(T, usize)>,
    entered: usize,
}

impl<T: PartialEq> Landmark<T> {
    pub fn new() -> Landmark<T> {
        Landmark { place: None, entered: 0 }
    }

    /// Notes that the walk enters a compound with `waiting` others put aside, and says whether it
    /// is known to be inside of that one already.
    #[inline(always)]
    pub fn enter(&mut self, compound: T, waiting: usize) -> bool {
        self.entered += 1;
        let is_again = self.place.as_ref().is_some_and(|(own, _)| *own == compound);
        if self.place.is_none() || self.entered.is_power_of_two() {
            self.place = Some((compound, waiting));
        }
        is_again
    }

    /// Notes that the walk has gone back to a compound that it put aside, which leaves `waiting`.
    #[inline(always)]
    pub fn resume(&mut self, waiting: usize) {
        self.place.take_if(|(_, own)| waiting < *own);
    }
}
