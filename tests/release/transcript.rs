//! A release's `commands.txt`: sections of `$` commands, each followed by what it printed on
//! standard output and by `[exit N]` unless that was 0.

use crate::support::{Run, Scratch, cache, copy_folder};
use libtest_mimic::{Failed, Trial};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

/// What a command may call, besides the usual tools. Two of them are this test program again.
const COMMANDS: &str = r#"
hornpipe() { "$HORNPIPE" "$@"; }
released() { ( export GATE_ROLE="$RELEASE/$1"; shift; exec "$GATE" "$@" ); }
unspaced() { grep -v '^%' | tr -d ' \n'; }
has_fields() { GATE_ROLE=has_fields "$GATE" "$@"; }
"#;

/// The section as `compiler` answers it, in a copy of the release's files.
fn replay(folder: &Path, section: &str, compiler: &Path) -> String {
    let scratch = Scratch::new();
    copy_folder(&folder.join("files"), &scratch.path(""));
    let mut transcript = format!("{}\n", section.lines().next().unwrap());
    for line in section.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{COMMANDS}{line}")]).current_dir(scratch.path(""));
        shell.env("HORNPIPE", compiler).env("HORNPIPE_CACHE", cache()).env("LC_ALL", "C");
        shell.env("GATE", env::current_exe().unwrap()).env("RELEASE", folder.file_name().unwrap());
        let output = shell.run_with("", 900);
        transcript += &format!("$ {line}\n");
        let printed = output.stdout.lines().filter(|line| !line.is_empty());
        transcript.extend(printed.map(|line| format!("{line}\n")));
        match output.code {
            Some(0) => {}
            Some(code) => transcript += &format!("[exit {code}]\n"),
            None => transcript += "[killed]\n",
        }
    }
    transcript
}

fn check(folder: &Path, section: &str) -> Result<(), Failed> {
    let found = replay(folder, section, Path::new(env!("CARGO_BIN_EXE_hornpipe")));
    let pairs = section.trim_end().split("\n$ ").zip(found.trim_end().split("\n$ "));
    let changes: String = pairs
        .filter(|(released, today)| released != today)
        .map(|(released, today)| format!("released: {released}\ntoday:    {today}\n\n"))
        .collect();
    if changes.is_empty() { Ok(()) } else { Err(changes.into()) }
}

/// One test for each section.
pub fn trials(folder: &Path) -> Vec<Trial> {
    let text = fs::read_to_string(folder.join("commands.txt")).unwrap();
    let release = folder.file_name().unwrap().display();
    let trial = |section: &str| {
        let title = section.lines().next().unwrap().trim_start_matches("# ");
        let (folder, section) = (folder.to_owned(), section.to_owned());
        Trial::test(format!("release {release}: {title}"), move || check(&folder, &section))
            .with_ignored_flag(title.ends_with("(slow)"))
    };
    text.split("\n\n").map(trial).collect()
}

/// `record FOLDER COMPILER`: fills in what the released compiler prints.
pub fn record() -> ExitCode {
    let paths: Vec<PathBuf> =
        env::args().skip(1).map(|path| fs::canonicalize(path).unwrap()).collect();
    let [folder, compiler] = &paths[..] else { panic!("give a release's folder and its compiler") };
    let file = folder.join("commands.txt");
    let text = fs::read_to_string(&file).unwrap();
    let sections: Vec<String> =
        text.split("\n\n").map(|section| replay(folder, section, compiler)).collect();
    fs::write(file, sections.join("\n")).unwrap();
    ExitCode::SUCCESS
}

/// Adds `path.to.field:type` for each leaf. The elements of an array share its path.
fn fields(path: &str, value: &Value, found: &mut Vec<String>) {
    let kind = match value {
        Value::Array(items) => return items.iter().for_each(|item| fields(path, item, found)),
        Value::Object(members) => {
            let inner = |name| format!("{path}.{name}").trim_start_matches('.').to_owned();
            return members.iter().for_each(|(name, value)| fields(&inner(name), value, found));
        }
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    found.push(format!("{path}:{kind}"));
}

/// `has_fields FIELD:TYPE...`: names those that the JSON on standard input lacks.
pub fn has_fields() -> ExitCode {
    let mut found = Vec::new();
    for value in serde_json::Deserializer::from_reader(io::stdin()).into_iter() {
        fields("", &value.unwrap(), &mut found);
    }
    let missing: Vec<String> = env::args().skip(1).filter(|field| !found.contains(field)).collect();
    missing.iter().for_each(|field| println!("missing: {field}"));
    ExitCode::from(u8::from(!missing.is_empty()))
}
