//! The benchmarks of the Rewrite Engines Competition, beside Maude.

use crate::measure::{Measure, best, write};
use crate::systems::{build, command, hornpipe};
use crate::table::{self, Ratios, seconds};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The characters of a name that mean something to Maude, and what it gets for them.
const SPELLINGS: [(&str, &str); 3] = [("_", "~u"), ("'", "~p"), ("\"", "~q")];

/// A specification as a functional module. It shares no code with Hornpipe's reader.
#[derive(Default)]
struct Module {
    seen: HashSet<PathBuf>,
    variables: HashMap<String, String>,
    /// The statements of each section.
    sections: BTreeMap<&'static str, String>,
}

impl Module {
    fn add(&mut self, path: &Path) {
        if !self.seen.insert(path.into()) {
            return;
        }
        let (text, mut section) = (fs::read_to_string(path).unwrap(), "");
        for line in text.lines().map(|line| line.split('#').next().unwrap().trim()) {
            if let Some(header) = line.strip_prefix("REC-SPEC") {
                for name in header.split(':').skip(1).flat_map(str::split_whitespace) {
                    let folder = path.parent().unwrap().with_file_name("lib");
                    self.add(&folder.join(name.to_lowercase() + ".rec"));
                }
                self.sections.remove("terms");
            } else if ["SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC"].contains(&line)
            {
                section = line;
            } else if !line.is_empty() {
                let respell = |line: String, (from, to): &(&str, &str)| line.replace(from, to);
                self.statement(section, &SPELLINGS.iter().fold(line.replace(';', ","), respell));
            }
        }
    }

    fn statement(&mut self, section: &str, line: &str) {
        let (kind, statement) = match section {
            "SORTS" => ("1 sorts", format!("sorts {line}")),
            "CONS" | "OPNS" => ("2 symbols", format!("op {}", line.replace(':', " : "))),
            "VARS" => {
                let (names, sort) = line.split_once(':').unwrap();
                let typed = |name: &str| (name.into(), format!("{name}:{}", sort.trim()));
                return self.variables.extend(names.split_whitespace().map(typed));
            }
            "RULES" => {
                let spaced = ["(", ")", ","]
                    .iter()
                    .fold(line.to_owned(), |line, mark| line.replace(mark, &format!(" {mark} ")));
                let words = spaced.split_whitespace().map(|word| match word {
                    "->" => "=",
                    "<>" => "=/=",
                    "and-if" => "/\\",
                    _ => self.variables.get(word).map_or(word, String::as_str),
                });
                let words: Vec<&str> = words.collect();
                let keyword = if words.contains(&"if") { "ceq" } else { "eq" };
                ("3 rules", format!("{keyword} {}", words.join(" ")))
            }
            _ => ("terms", format!("red {line}")),
        };
        *self.sections.entry(kind).or_default() += &format!("{statement} .\n");
    }

    fn text(mut self) -> String {
        let mut terms = self.sections.remove("terms").unwrap_or_default();
        let mut body: String = self.sections.into_values().collect();
        if body.contains("=/=") {
            // Maude's inequality needs its own truth values, whose names are taken.
            body = body.replace("Bool", "Bool~b").replace("true", "true~b");
            body = format!("protecting TRUTH .\n{}", body.replace("false", "false~b"));
            terms = terms.replace("true", "true~b").replace("false", "false~b");
        }
        format!(
            "set include BOOL off .\nset show command off .\nfmod M is\n{body}endfm\n{terms}q\n"
        )
    }
}

/// The best run, unless the first takes longer than `limit` seconds of processor time.
fn within(limit: &str, program: &Path, arguments: &[&str]) -> Option<Measure> {
    let script = format!("ulimit -s unlimited; ulimit -t {limit}; \"$0\" \"$@\" || echo gave up");
    let run = best(command("sh", &["-c", &script]).arg(program).args(arguments));
    (!run.stdout.ends_with("gave up\n")).then_some(run)
}

/// Normal forms without spaces, quotes and the characters that are spelled otherwise for Maude.
fn bare(text: &str) -> String {
    let text = ["~u", "~p", "~q", "~b"].iter().fold(text.to_owned(), |t, m| t.replace(m, ""));
    text.replace([' ', '\'', '"', '\\', '_'], "")
}

/// `HORNPIPE_REC` names the folder that has `rec` and `lib`.
pub fn competition() {
    let Some(folder) = std::env::var_os("HORNPIPE_REC") else {
        return println!("\nSet HORNPIPE_REC to the folder of the competition's `rec` and `lib`.");
    };
    let limit = std::env::var("HORNPIPE_REC_SECONDS").unwrap_or("60".into());
    let entries = fs::read_dir(Path::new(&folder).join("rec")).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    table::start("The Rewrite Engines Competition", &["Name", "Built", "Maude", "Maude / built"]);
    let (mut ratios, mut unread, mut behind) = (Ratios::default(), Vec::new(), 0.0);
    for file in &files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        if !hornpipe("check", file, &[]).output().unwrap().status.success() {
            unread.push(name);
            continue;
        }
        let mut module = Module::default();
        module.add(file);
        let script = write("competition.maude", &module.text());
        let options = ["-no-banner", "-no-wrap", "-no-advise", script.to_str().unwrap()];
        let maude = within(&limit, Path::new("maude"), &options);
        let program = build(file, &[]);
        let ours = within(&limit, &program, &[]);
        fs::remove_file(program).unwrap();
        let mut ratio = String::new();
        if let (Some(maude), Some(ours)) = (&maude, &ours) {
            let results = maude.stdout.lines().filter_map(|line| line.strip_prefix("result "));
            let forms = results.map(|line| bare(line.split_once(": ").unwrap().1));
            if !forms.eq(ours.stdout.lines().map(bare)) {
                ratio = "**other normal forms**".into();
                behind += 1.0;
            } else if maude.seconds > 0.1 {
                ratio = ratios.add(maude, ours);
            }
        }
        behind += f64::from(maude.is_some() && ours.is_none());
        let [ours, maude] = [ours, maude].map(|run| run.map_or("-".into(), |run| seconds(&run)));
        table::row(name, [ours, maude, ratio]);
    }
    print!("\nNot read: {}.", unread.join(", "));
    table::at_most("Benchmarks that only Maude solves", behind, 0.0);
    table::at_least("Mean speed-up where Maude takes over 0.1 s", ratios.mean(), 5.0);
}
