//! Files as people save them, in the languages of rewrite and guarded programs.

use crate::support::on_text;

const PROGRAMS: [(&str, &str); 3] = [
    ("my [file] (1).rw", "% Grüße\ncafé(X) ->\n    X = 'naïve'.\n"),
    ("my [file] (1).ghc", "% Grüße\ncafé(X) :- true |\n    X = 'naïve'.\n"),
    ("MY [FILE] (1).NGHC", "% Grüße\ncafé(X) :- true |\n    {X = 'naïve'}.\n"),
];

#[test]
fn every_way_of_saving_gives_the_same_answer() {
    for (name, clean) in PROGRAMS {
        let marked = format!("\u{feff}{clean}");
        let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
        let forms: [(&str, Vec<u8>); 12] = [
            ("clean", clean.into()),
            ("byte-order mark", marked.clone().into()),
            ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("declared", latin1(&format!(":- encoding(iso_latin_1).\n{clean}"))),
            ("guessed", latin1(clean)),
            ("CRLF", clean.replace('\n', "\r\n").into()),
            ("CR", clean.replace('\n', "\r").into()),
            ("no last newline", clean.trim_end().into()),
            ("script", format!("#!/usr/bin/env -S hornpipe run\n{clean}").into()),
            ("tabs and no-break spaces", clean.replace("    ", "\t").replace(' ', "\u{a0}").into()),
            ("another script", clean.replace('X', "Дитя").into()),
        ];
        for (form, bytes) in forms {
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
