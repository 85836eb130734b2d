//! A user's crate. `tests/e2e/embedding.rs` gives it a manifest, and runs its tests and clippy.

#![forbid(unsafe_code)]
#![warn(clippy::pedantic, missing_docs)]

hornpipe_runtime::include_prolog!(trips);
hornpipe_runtime::include_prolog!(values);
hornpipe_runtime::include_prolog!(lists);

#[cfg(test)]
mod tests {
    use super::trips;
    use super::values::{Program, Tree};
    use hornpipe_runtime::{Error, Term};
    use std::io::Read;

    #[test]
    fn the_example_of_the_interface() -> Result<(), Error> {
        let mut program = trips::Program::new();
        let sum: i64 = program.total(&[1, 2, 3])?;
        let found: Vec<(String, i64)> = program.trip("oslo").collect::<Result<_, _>>()?;
        assert_eq!((sum, found), (6, vec![("bergen".into(), 7), ("voss".into(), 8)]));
        Ok(())
    }

    #[test]
    fn demand_ends_where_prolog_loops() {
        assert_eq!(super::lists::Program::new().query("dup([], Z)").count(), 0);
    }

    #[test]
    fn every_type_goes_in_and_out() -> Result<(), Error> {
        let mut program = Program::new();
        let node = |left, key| Tree::Node(Box::new(left), key, Box::new(Tree::Leaf));
        let tree = program.insert(&node(Tree::Leaf, i64::MAX), i64::MIN)?;
        assert_eq!(tree, node(node(Tree::Leaf, i64::MIN), i64::MAX));
        let (real, line, not, pair) = program.echo(0.5, "h\u{e9}", true, &Term::atom("a b"))?;
        assert_eq!(format!("{real} {line} {not} {pair}"), "0.5 h\u{e9}! false 'a b'-true");
        assert_eq!((program.is_even(2)?, program.is_even(3)?), (true, false));
        Ok(())
    }

    #[test]
    fn what_goes_wrong_is_an_error() {
        let mut program = Program::new();
        assert!(matches!(program.inverse(0), Err(Error::Uncaught(_))));
        assert!(matches!(program.inverse(2), Err(Error::Failed { .. })));
        assert!(matches!(program.inverse(4), Err(Error::Type { .. })));
        assert!(matches!(program.power(63), Err(Error::Type { .. })));
        assert!(matches!(program.query("a b").next(), Some(Err(Error::Syntax(_)))));
        assert_eq!(program.power(62), Ok(1 << 62));
    }

    #[test]
    fn an_iterator_is_lazy_and_may_be_dropped() {
        let mut program = Program::new();
        for _ in 0..2 {
            assert_eq!(program.natural().take(3).collect::<Vec<_>>(), [Ok(0), Ok(1), Ok(2)]);
        }
    }

    #[test]
    fn facts_and_closures_belong_to_one_program() -> Result<(), Error> {
        let (mut program, mut other) = (Program::new(), Program::new());
        let fact = Term::compound("stock", [Term::atom("nut"), Term::Int(4)]);
        program.assert(&fact)?;
        program.define_foreign("price", 2, |args| Ok(Some(vec![args[0].clone(), Term::Int(3)])))?;
        assert_eq!((program.worth("nut")?, other.lookup("nut")?), (12, None));
        assert!(program.retract(&fact)?);
        assert_eq!(program.lookup("nut")?, None);
        Ok(())
    }

    #[test]
    fn output_goes_to_any_writer() {
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut program = Program::new();
        program.set_output(writer);
        program.type_1("hello").unwrap();
        drop(program);
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        assert_eq!(text, "hello\n");
    }

    #[test]
    fn an_interrupt_stops_the_function_tier() {
        type Call = fn(&mut Program) -> Result<(), Error>;
        let mut program = Program::new();
        let calls: [Call; 2] = [|program| program.spin(1), |program| program.fib(80).map(drop)];
        for call in calls {
            let flag = program.interrupt_flag();
            std::thread::spawn(move || {
                std::thread::sleep(std::time::Duration::from_millis(50));
                flag.store(true, std::sync::atomic::Ordering::Relaxed);
            });
            assert_eq!(call(&mut program), Err(Error::Interrupted));
        }
        assert_eq!(program.fib(10), Ok(55));
    }

    #[test]
    fn limits_end_one_query() {
        let mut program = Program::new();
        program.set_step_limit(Some(1000));
        assert_eq!(program.depth(-1), Err(Error::StepLimit));
        assert_eq!(program.depth(10), Ok(10));
        program.set_step_limit(None);
        program.set_memory_limit(4 << 20);
        assert!(program.depth(-1).unwrap_err().to_string().contains("resource"));
        // These calls together take several times the limit.
        assert!((0..300_000).all(|_| program.depth(2) == Ok(2)));
    }

    #[test]
    fn a_deep_recursion_is_safe_on_a_small_stack() {
        let mut program = Program::new();
        let work = move || {
            let general = program.query("length(L, 100000), maplist(=(a), L), depth(9, 9)").count();
            (program.depth(500_000), general)
        };
        let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap();
        assert_eq!(thread.join().unwrap(), (Ok(500_000), 1));
    }
}
