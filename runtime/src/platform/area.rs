//! Reserved address space.

use memmap2::{MmapMut, MmapOptions};
use std::io;

/// A range of addresses that takes memory only where it is touched.
pub struct Area {
    map: MmapMut,
}

impl Area {
    /// Reserves `bytes` of address space.
    pub fn reserve(bytes: usize) -> io::Result<Area> {
        Ok(Area { map: MmapOptions::new().len(bytes).no_reserve_swap().map_anon()? })
    }

    /// The lowest address.
    pub fn start(&self) -> usize {
        self.map.as_ptr().expose_provenance()
    }

    /// The address just past the last byte.
    pub fn end(&self) -> usize {
        self.start() + self.map.len()
    }

    /// Asks for huge pages in a range of bytes, which saves most page faults of a long run.
    /// A short run should stay outside the range, since a huge page takes long to clear.
    pub fn prefer_huge_pages(&self, range: std::ops::Range<usize>) {
        #[cfg(target_os = "linux")]
        // Only a hint: the system may not have huge pages.
        let _ = self.map.advise_range(memmap2::Advice::HugePage, range.start, range.len());
        #[cfg(not(target_os = "linux"))]
        let _ = range;
    }
}
