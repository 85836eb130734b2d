//! Files and folders.

use super::Answer;
use super::streams::file_error;
use super::text::Form;
use crate::heap::Word;
use crate::machine::{Machine, Raised};
use crate::platform::{files, process};
use std::io;
use std::path::{Component, Path, PathBuf};

builtins! {
    System "exists_file"/1 = |m, [file]| Ok(files::metadata(m.expect_text(file)?).is_ok_and(|own| own.is_file())),
    System "exists_directory"/1 = |m, [file]| Ok(files::metadata(m.expect_text(file)?).is_ok_and(|own| own.is_dir())),
    System "delete_file"/1 = |m, [file]| on_path(m, "delete", file, |path| files::remove_file(path)).map(|()| true),
    System "delete_directory"/1 = |m, [file]| on_path(m, "delete", file, |path| files::remove_dir(path)).map(|()| true),
    System "make_directory"/1 = |m, [file]| on_path(m, "create", file, |path| files::create_dir(path)).map(|()| true),
    System "rename_file"/2 = rename_file,
    System "directory_files"/2 = directory_files,
    System "size_file"/2 = size_file,
    System "time_file"/2 = time_file,
    System "working_directory"/2 = working_directory,
    System "same_file"/2 = same_file,
    System "$is_link"/1 = |m, [file]| Ok(files::symlink_metadata(m.expect_text(file)?).is_ok_and(|own| own.is_symlink())),
    System "$can_access"/2 = can_access,
    System "$absolute_path"/2 = absolute_path,
    System "tmp_file"/2 = tmp_file,
}

fn on_path<T>(
    m: &mut Machine,
    action: &str,
    file: Word,
    work: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<T, Raised> {
    work(Path::new(&m.expect_text(file)?)).map_err(|error| file_error(m, action, file, &error))
}

fn unify_path(m: &mut Machine, term: Word, path: &Path) -> Answer {
    m.unify_text(term, &path.to_string_lossy(), Form::Atom)
}

fn rename_file(m: &mut Machine, [from, to]: [Word; 2]) -> Answer {
    let target = m.expect_text(to)?;
    on_path(m, "rename", from, |path| files::rename(path, &target)).map(|()| true)
}

fn directory_files(m: &mut Machine, [folder, list]: [Word; 2]) -> Answer {
    let names = |path: &Path| {
        files::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()
    };
    let mut names = on_path(m, "read", folder, names)?;
    names.extend([".".into(), "..".into()]);
    names.sort();
    let atoms: Vec<Word> = names.iter().map(|name| m.atom(&name.to_string_lossy())).collect();
    m.unify_list(list, &atoms)
}

fn size_file(m: &mut Machine, [file, size]: [Word; 2]) -> Answer {
    let bytes = on_path(m, "size", file, |path| files::metadata(path))?.len();
    m.unify_count(size, bytes as usize)
}

fn time_file(m: &mut Machine, [file, time]: [Word; 2]) -> Answer {
    let modified = on_path(m, "time", file, |path| files::metadata(path)?.modified())?;
    let seconds =
        m.float(modified.duration_since(std::time::UNIX_EPOCH).unwrap_or_default().as_secs_f64());
    Ok(m.unify(time, seconds))
}

fn working_directory(m: &mut Machine, [old, new]: [Word; 2]) -> Answer {
    let current = process::current_dir().map_err(|error| file_error(m, "read", old, &error))?;
    if !unify_path(m, old, &current.join(""))? {
        return Ok(false);
    }
    let stay_or_move =
        |path: &Path| if path == Path::new("") { Ok(()) } else { process::set_current_dir(path) };
    on_path(m, "chdir", new.resolved(), stay_or_move).map(|()| true)
}

fn same_file(m: &mut Machine, [a, b]: [Word; 2]) -> Answer {
    let (a, b) = (m.expect_text(a)?, m.expect_text(b)?);
    Ok(a == b
        || matches!((files::canonicalize(a), files::canonicalize(b)), (Ok(a), Ok(b)) if a == b))
}

/// Whether a file that exists can be read or written.
fn can_access(m: &mut Machine, [file, mode]: [Word; 2]) -> Answer {
    let (path, is_read) = (m.expect_text(file)?, m.expect_atom(mode)? == "read");
    Ok(files::metadata(&path).is_ok_and(|own| match own.is_file() {
        true => files::OpenOptions::new().read(is_read).write(!is_read).open(&path).is_ok(),
        false => is_read || !own.permissions().readonly(),
    }))
}

/// The path from the root, without `.` and `..`.
fn absolute_path(m: &mut Machine, [file, whole]: [Word; 2]) -> Answer {
    let absolute = on_path(m, "resolve", file, |path| files::absolute(Path::new(".").join(path)))?;
    let mut plain = PathBuf::new();
    for part in absolute.components() {
        if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
    }
    unify_path(m, whole, &plain)
}

fn tmp_file(m: &mut Machine, [base, file]: [Word; 2]) -> Answer {
    let path = process::temporary_path(&format!("pl_{}", m.expect_text(base)?));
    let path = path.map_err(|error| file_error(m, "create", base, &error))?;
    unify_path(m, file, &path)
}
