//! The steps of the machine, and their addresses in frames and choice points.

use super::{Flow, Machine};
use crate::heap::Word;

/// One step of the machine, whose operands are in the machine's registers.
pub type Code = fn(&mut Machine) -> Flow;

impl Word {
    /// The first word of a continuation frame: its code, and how many cells follow.
    /// Code addresses fit 48 bits on every supported system.
    #[inline(always)]
    pub(crate) fn frame_header(code: Code, cells: usize) -> Word {
        Word(Word::from_code(code).0 << Word::FRAME_CODE_SHIFT | (cells as u64) << 3)
    }

    /// The code in a frame header.
    #[inline(always)]
    pub(crate) fn frame_code(self) -> Code {
        Word(self.0 >> Word::FRAME_CODE_SHIFT).to_code()
    }

    /// Code as a raw word, for a place that the collector does not scan.
    #[inline(always)]
    pub(crate) fn from_code(code: Code) -> Word {
        Word((code as *const ()).expose_provenance() as u64)
    }

    /// The inverse of [`Word::from_code`].
    #[inline(always)]
    pub(crate) fn to_code(self) -> Code {
        let address = std::ptr::with_exposed_provenance::<()>(self.0 as usize);
        // SAFETY: only called on words that `from_code` made.
        unsafe { std::mem::transmute::<*const (), Code>(address) }
    }
}
