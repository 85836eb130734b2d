//! The file system. Nothing else in the runtime touches it.

pub use std::fs::{
    File, OpenOptions, canonicalize, create_dir, metadata, read, read_dir, remove_dir, remove_file,
    rename, symlink_metadata,
};
pub use std::path::absolute;

use std::path::{Path, PathBuf};

/// A path that is the same for all paths of one file; `None` if there is no such file.
pub fn identify(path: &Path) -> Option<PathBuf> {
    canonicalize(path).ok().filter(|path| !path.is_dir())
}
