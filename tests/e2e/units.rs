//! plunit units, under `hornpipe test` and `run_tests`.

use crate::support::{Output, Run, hornpipe, on_text};

fn test(options: &[&str]) -> Output {
    hornpipe().args(["test", "samples/units/stack.pl"]).args(options).run()
}

#[test]
fn every_format_reports_the_units_of_a_file_and_of_its_plt() {
    for format in ["human", "tap", "junit"] {
        let output = test(&["--format", format]);
        assert_eq!((output.code, output.stderr.as_str()), (Some(1), ""));
        insta::assert_snapshot!(format, output.stdout);
    }
}

#[test]
fn a_filter_chooses_tests_by_unit_and_name() {
    assert_eq!(test(&["--filter", "basic:p"]).quiet(), "1 passed, 0 failed, 0 skipped\n");
}

#[test]
fn a_test_that_does_not_end_fails_alone() {
    let text =
        ":- begin_tests(a).\ntest(long) :- repeat, fail.\ntest(short) :- true.\n:- end_tests(a).\n";
    let output = on_text("a.pl", text, "test", &["--step-limit", "10000"]);
    assert!(output.stdout.ends_with("1 passed, 1 failed, 0 skipped\n"), "{output:?}");
}

#[test]
fn units_are_loaded_for_run_tests_and_skipped_otherwise() {
    let text = "p(1).\n:- begin_tests(a).\ntest(one) :- p(1).\n:- end_tests(a).\n";
    let output = on_text("a.pl", text, "run", &["-g", "run_tests"]);
    assert_eq!(output.stderr, "% 1 passed, 0 failed, 0 skipped\n");
    assert_eq!(output.success(), "true\n");
    let failing = on_text("a.pl", text.replace(":- p(1)", ":- p(2)"), "run", &["-g", "run_tests"]);
    assert_eq!(failing.code, Some(1));
    assert_eq!(on_text("a.pl", text, "compile", &["--to", "prolog"]).quiet(), "p(1).\n");
}
