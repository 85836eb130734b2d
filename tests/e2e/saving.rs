//! Files as people save them, in the languages of rewrite and guarded programs.

use crate::support::{latin1, on_text, saved_forms};

const PROGRAMS: [(&str, &str); 3] = [
    ("my [file] (1).rw", "% Grüße\ncafé(X) ->\n    X = 'naïve'.\n"),
    ("my [file] (1).ghc", "% Grüße\ncafé(X) :- true |\n    X = 'naïve'.\n"),
    ("MY [FILE] (1).NGHC", "% Grüße\ncafé(X) :- true |\n    {X = 'naïve'}.\n"),
];

#[test]
fn every_way_of_saving_gives_the_same_answer() {
    for (name, clean) in PROGRAMS {
        let forms = [
            ("declared", latin1(&format!(":- encoding(iso_latin_1).\n{clean}"))),
            ("guessed", latin1(clean)),
            ("tabs and no-break spaces", clean.replace("    ", "\t").replace(' ', "\u{a0}").into()),
            ("another script", clean.replace('X', "Дитя").into()),
        ];
        for (form, bytes) in saved_forms(clean).into_iter().chain(forms) {
            let output = on_text(name, bytes, "run", &["-g", "café(X)"]);
            assert_eq!(output.stderr.contains("read as windows-1252"), form == "guessed");
            assert_eq!(output.success(), "X = naïve\n", "{name}: {form}");
        }
    }
}

#[test]
fn slips_of_typing_are_named_at_their_column() {
    for (name, clean) in PROGRAMS {
        let column = clean.lines().last().unwrap().find('\'').unwrap() + 1;
        let slips = [
            (clean.replacen('\'', "‘", 1), format!(":3:{column}: error"), "quote"),
            (clean.replace(".\n", "\nnext.\n"), ":3:".into(), "full stop"),
            (format!("{clean}/* open"), ":4:1: error".into(), "comment"),
        ];
        for (text, place, cause) in slips {
            let error = on_text(name, text, "check", &[]).error();
            assert!(error.contains(&place) && error.contains(cause), "{error}");
        }
    }
}
