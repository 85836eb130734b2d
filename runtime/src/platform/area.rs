//! Address space that takes memory only where it is used.

use std::io;
use std::ops::Range;

/// Every offset and size that an [`Area`] is given is a multiple of this, and so of any page size.
pub const GRAIN: usize = 64 << 10;

/// A range of addresses that never moves.
pub struct Area {
    start: usize,
    size: usize,
    /// The offsets that may be touched, if that is not all of them.
    committed: Option<Vec<Range<usize>>>,
}

impl Area {
    /// An area all of which may be touched at once.
    pub fn whole(size: usize) -> io::Result<Area> {
        Ok(Area { start: system::whole(size)?, size, committed: None })
    }

    /// An area that counts against no limit of the system until parts of it are committed.
    pub fn sparse(size: usize) -> io::Result<Area> {
        Ok(Area { start: system::sparse(size)?, size, committed: Some(Vec::new()) })
    }

    /// Makes a range of offsets usable that was not before.
    pub fn commit(&mut self, offsets: Range<usize>) -> io::Result<()> {
        if let Some(committed) = &mut self.committed {
            assert!(offsets.end <= self.size, "a commit is inside its area");
            system::commit(self.start + offsets.start, offsets.len())?;
            committed.push(offsets);
        }
        Ok(())
    }

    /// The lowest address.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The address just past the last byte.
    pub fn end(&self) -> usize {
        self.start + self.size
    }
}

impl Drop for Area {
    fn drop(&mut self) {
        // SAFETY: these describe an area that `system` made, and its owner is done with it.
        unsafe { system::release(self.start, self.size, self.committed.as_deref()) }
    }
}

/// Whether the system would give this many more bytes.
pub fn can_reserve(bytes: usize) -> bool {
    cfg!(not(unix)) || Area::whole(bytes.next_multiple_of(GRAIN)).is_ok()
}

/// Asks for huge pages at these addresses, which saves most page faults of a long run. A short run
/// should stay outside the range, since a huge page takes long to clear.
pub fn prefer_huge_pages(addresses: Range<usize>) {
    #[cfg(target_os = "linux")]
    // SAFETY: the hint changes no content, and the system may ignore it.
    unsafe {
        libc::madvise(addresses.start as *mut _, addresses.len(), libc::MADV_HUGEPAGE);
    }
    #[cfg(not(target_os = "linux"))]
    let _ = addresses;
}

/// A limit on address space counts even a mapping that cannot be touched. So a sparse area is only
/// a claim on addresses that the system does not hand out by itself, mapped piece by piece.
#[cfg(unix)]
mod system {
    use std::collections::BTreeMap;
    use std::io;
    use std::ops::Range;
    use std::sync::{Mutex, PoisonError};

    const UNUSED_ADDRESSES: Range<u64> = 0x1000_0000_0000..0x5000_0000_0000;

    /// The start and the end of each sparse area.
    static CLAIMS: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());

    fn map(hint: usize, size: usize) -> io::Result<usize> {
        #[cfg(any(target_os = "linux", target_os = "android"))]
        const LAZY: libc::c_int = libc::MAP_NORESERVE;
        #[cfg(not(any(target_os = "linux", target_os = "android")))]
        const LAZY: libc::c_int = 0;
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON | LAZY);
        // SAFETY: without `MAP_FIXED`, no mapping that exists is replaced.
        match unsafe { libc::mmap(hint as *mut _, size, access, flags, -1, 0) } {
            libc::MAP_FAILED => Err(io::Error::last_os_error()),
            start => Ok(start.expose_provenance()),
        }
    }

    pub fn whole(size: usize) -> io::Result<usize> {
        map(0, size)
    }

    pub fn sparse(size: usize) -> io::Result<usize> {
        let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
        let [first, last] = [UNUSED_ADDRESSES.start, UNUSED_ADDRESSES.end].map(usize::try_from);
        let (Ok(first), Ok(last)) = (first, last) else {
            return Err(io::ErrorKind::Unsupported.into());
        };
        let ends = [first].into_iter().chain(claims.values().copied());
        let mut gaps = ends.zip(claims.keys().copied().chain([last]));
        let (start, _) =
            gaps.find(|(from, to)| to - from >= size).ok_or(io::ErrorKind::OutOfMemory)?;
        claims.insert(start, start + size);
        Ok(start)
    }

    pub fn commit(start: usize, size: usize) -> io::Result<()> {
        let given = map(start, size)?;
        if given != start {
            // SAFETY: nothing knows of the new mapping.
            unsafe { libc::munmap(given as *mut _, size) };
            return Err(io::ErrorKind::AddrInUse.into());
        }
        Ok(())
    }

    pub unsafe fn release(start: usize, size: usize, committed: Option<&[Range<usize>]>) {
        for part in committed.unwrap_or(std::slice::from_ref(&(0..size))) {
            // SAFETY: the caller owns the mapping.
            unsafe { libc::munmap((start + part.start) as *mut _, part.len()) };
        }
        if committed.is_some() {
            CLAIMS.lock().unwrap_or_else(PoisonError::into_inner).remove(&start);
        }
    }
}

/// Windows charges for every page that may be touched, so all areas are sparse.
#[cfg(windows)]
mod system {
    use std::io;
    use std::ops::Range;
    use windows_sys::Win32::System::Memory::{
        MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
    };

    fn allocate(start: usize, size: usize, kind: u32) -> io::Result<usize> {
        // SAFETY: reserving and committing change no memory that is in use.
        let start = unsafe { VirtualAlloc(start as *const _, size, kind, PAGE_READWRITE) };
        if start.is_null() {
            Err(io::Error::last_os_error())
        } else {
            Ok(start.expose_provenance())
        }
    }

    pub fn whole(_size: usize) -> io::Result<usize> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn sparse(size: usize) -> io::Result<usize> {
        allocate(0, size, MEM_RESERVE)
    }

    pub fn commit(start: usize, size: usize) -> io::Result<()> {
        allocate(start, size, MEM_COMMIT).map(drop)
    }

    pub unsafe fn release(start: usize, _size: usize, _committed: Option<&[Range<usize>]>) {
        // SAFETY: the caller owns the reservation.
        unsafe { VirtualFree(start as *mut _, 0, MEM_RELEASE) };
    }
}

/// Without virtual memory an area is a block from the allocator. A WebAssembly host gives memory
/// only to the pages that are touched.
#[cfg(not(any(unix, windows)))]
mod system {
    use std::alloc::{Layout, alloc, dealloc};
    use std::io;
    use std::ops::Range;

    const ALIGNMENT: usize = align_of::<u64>();

    pub fn whole(size: usize) -> io::Result<usize> {
        let layout = Layout::from_size_align(size.max(1), ALIGNMENT).map_err(io::Error::other)?;
        // SAFETY: the size is not zero.
        match unsafe { alloc(layout) }.expose_provenance() {
            0 => Err(io::ErrorKind::OutOfMemory.into()),
            start => Ok(start),
        }
    }

    pub fn sparse(_size: usize) -> io::Result<usize> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn commit(_start: usize, _size: usize) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub unsafe fn release(start: usize, size: usize, _committed: Option<&[Range<usize>]>) {
        // SAFETY: `whole` allocated the block with this layout.
        unsafe {
            let layout = Layout::from_size_align_unchecked(size.max(1), ALIGNMENT);
            dealloc(std::ptr::with_exposed_provenance_mut(start), layout);
        }
    }
}
