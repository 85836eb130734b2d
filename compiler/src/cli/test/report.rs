//! The results of tests, for people, as TAP, and as JUnit's XML.

use crate::cli::exit::Outcome;
use crate::cli::session::Session;
use quick_xml::escape::escape;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Failures and skips, then the counts
    Human,
    /// The Test Anything Protocol, version 13
    Tap,
    /// JUnit's XML
    Junit,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Failed(String),
    Skipped(String),
}

/// A test and how it went.
#[derive(Clone)]
pub struct Test {
    pub unit: String,
    pub name: String,
    pub file: String,
    pub line: String,
    pub verdict: Verdict,
    /// What it has written.
    pub output: String,
}

fn prefixed(prefix: &str, text: &str) -> String {
    text.lines().map(|line| format!("{prefix}{line}\n")).collect()
}

/// A text for XML, which has no way to spell most control characters.
fn xml(text: &str) -> String {
    escape(text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}"))
        .into_owned()
}

impl Test {
    pub fn title(&self) -> String {
        format!("{}:{}", self.unit, self.name)
    }

    fn for_people(&self) -> String {
        let (file, line, title) = (&self.file, &self.line, self.title());
        match &self.verdict {
            Verdict::Passed => String::new(),
            Verdict::Failed(why) => {
                format!("{file}:{line}: FAILED {title}: {why}\n{}", prefixed("    ", &self.output))
            }
            Verdict::Skipped(why) => format!("{file}:{line}: skipped {title}: {why}\n"),
        }
    }

    fn as_tap(&self, number: usize) -> String {
        let one_line =
            |text: &str| text.replace('\\', "\\\\").replace('#', "\\#").replace(['\n', '\r'], " ");
        let title = one_line(&self.title());
        match &self.verdict {
            Verdict::Passed => format!("ok {number} - {title}\n"),
            Verdict::Skipped(why) => format!("ok {number} - {title} # SKIP {}\n", one_line(why)),
            Verdict::Failed(why) => {
                let details = format!("{}:{}: {why}\n{}", self.file, self.line, self.output);
                format!("not ok {number} - {title}\n{}", prefixed("# ", &details))
            }
        }
    }

    fn as_junit(&self) -> String {
        let [unit, name, file, line] =
            [&self.unit, &self.name, &self.file, &self.line].map(|text| xml(text));
        let mut inside = match &self.verdict {
            Verdict::Passed => String::new(),
            Verdict::Failed(why) => format!("<failure message=\"{}\"/>", xml(why)),
            Verdict::Skipped(why) => format!("<skipped message=\"{}\"/>", xml(why)),
        };
        if !self.output.is_empty() {
            inside += &format!("<system-out>{}</system-out>", xml(&self.output));
        }
        format!(
            "    <testcase classname=\"{unit}\" name=\"{name}\" file=\"{file}\" line=\"{line}\">{inside}</testcase>\n"
        )
    }
}

/// How many tests have failed, and how many were skipped.
fn count(tests: &[Test]) -> (usize, usize) {
    let failed = tests.iter().filter(|test| matches!(test.verdict, Verdict::Failed(_))).count();
    (failed, tests.iter().filter(|test| matches!(test.verdict, Verdict::Skipped(_))).count())
}

fn junit(tests: &[Test]) -> String {
    let counts = |tests: &[Test]| {
        let (failed, skipped) = count(tests);
        format!("tests=\"{}\" failures=\"{failed}\" skipped=\"{skipped}\"", tests.len())
    };
    let mut text =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", counts(tests));
    for unit in tests.chunk_by(|a, b| a.unit == b.unit) {
        text += &format!("  <testsuite name=\"{}\" {}>\n", xml(&unit[0].unit), counts(unit));
        text.extend(unit.iter().map(Test::as_junit));
        text += "  </testsuite>\n";
    }
    text + "</testsuites>\n"
}

/// Prints results as they come, where the format allows that.
pub struct Report<'a> {
    format: Format,
    session: &'a Session,
    tests: Vec<Test>,
}

const TAP_HEADER: &str = "TAP version 13\n";

impl Report<'_> {
    pub fn new(format: Format, session: &Session) -> Report<'_> {
        Report { format, session, tests: Vec::new() }
    }

    pub fn add(&mut self, test: Test) -> Outcome {
        let text = match self.format {
            Format::Human => test.for_people(),
            Format::Tap if self.tests.is_empty() => TAP_HEADER.to_owned() + &test.as_tap(1),
            Format::Tap => test.as_tap(self.tests.len() + 1),
            Format::Junit => String::new(),
        };
        self.tests.push(test);
        self.session.write(None, text)
    }

    /// Ends the report, and says how many tests have failed.
    pub fn finish(self) -> Outcome<usize> {
        let (total, (failed, skipped)) = (self.tests.len(), count(&self.tests));
        let text = match self.format {
            Format::Human => {
                format!("{} passed, {failed} failed, {skipped} skipped\n", total - failed - skipped)
            }
            Format::Tap => format!("{}1..{total}\n", if total == 0 { TAP_HEADER } else { "" }),
            Format::Junit => junit(&self.tests),
        };
        self.session.write(None, text).map(|()| failed)
    }
}
