//! Runs the commands that the manual shows, in a copy of the samples.
//!
//! In a `console` block, each `$` line must print the lines after it, where `...` stands for any
//! lines. In a `sh` block, each `hornpipe` line must succeed.

use crate::support::{Run, Scratch, copy_folder, files_in, root, shell};

/// A command, and what it prints if the page says.
type Example<'a> = (&'a str, Option<Vec<&'a str>>);

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut found, mut block): (Vec<Example>, _) = (Vec::new(), None);
    for line in page.lines() {
        match (block, line.strip_prefix("```"), line.strip_prefix("$ ")) {
            (None, language, _) => block = language,
            (_, Some(_), _) => block = None,
            (Some("console"), _, Some(command)) => found.push((command, Some(Vec::new()))),
            (Some("console"), ..) => found.last_mut().unwrap().1.as_mut().unwrap().push(line),
            (Some("sh"), ..) if line.starts_with("hornpipe ") => found.push((line, None)),
            _ => {}
        }
    }
    found
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        [first, rest @ ..] => printed.first() == Some(first) && matches(rest, &printed[1..]),
    }
}

#[test]
fn every_command_does_what_its_page_says() {
    let scratch = Scratch::new();
    copy_folder(&root().join("samples"), &scratch.path("samples"));
    let mut count = 0;
    for page in files_in("docs", "md").into_iter().chain([root().join("README.md")]) {
        for (line, expected) in examples(&std::fs::read_to_string(&page).unwrap()) {
            let output = shell(line, &scratch).run_with("", 900);
            let printed: Vec<&str> = output.stdout.lines().collect();
            let holds = match expected {
                Some(expected) => {
                    matches(&expected, &printed) && matches!(output.code, Some(0 | 1 | 3))
                }
                None => output.code == Some(0),
            };
            assert!(holds, "{}: {line}\n{}{}", page.display(), output.stdout, output.stderr);
            count += 1;
        }
    }
    assert!(count > 30, "{count}");
}

#[test]
fn every_link_leads_somewhere() {
    for page in files_in("docs", "md").into_iter().chain([root().join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains(':')) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let bytes = std::fs::read(&file).unwrap_or_else(|_| panic!("{target}"));
            let linked = String::from_utf8_lossy(&bytes);
            let heading = format!("# {}\n", anchor.replace('-', " "));
            let is_there =
                anchor.is_empty() || linked.to_lowercase().replace('-', " ").contains(&heading);
            assert!(is_there, "{}: {target}", page.display());
        }
    }
}
