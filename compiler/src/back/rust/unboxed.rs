//! Printing the function tier: the unboxed twins, and the entries that try them first.

use super::Context;
use super::code::{Code, call, commas, signature, tuple};
use crate::back::plain::hosted::{self, Entry, Scalar};
use crate::ir::horn::Program;
use crate::ir::logic::Symbol;
use crate::passes::native::function::ir::FunctionId;
use crate::passes::native::function::loops::Plan;
use crate::passes::native::function::symbolic::is_immediate;
use crate::passes::native::function::unboxed::{Twins, twins};

impl Context<'_> {
    /// The twins and their entries. Each entry takes the name of its function, which gets another.
    pub(super) fn unboxed(&mut self, program: &Program, plan: &Plan) -> Code {
        let mut code = Code::default();
        // A twin does not look at the interrupt flag.
        let found = (!self.is_interruptible).then(|| twins(program, &self.functions, plan));
        let Some(Twins { module, entries }) = found.flatten() else { return code };
        let (ids, roots): (Vec<FunctionId>, Vec<usize>) = entries.into_iter().unzip();
        let Some((typed, entries)) = hosted::emit(module, &roots) else { return code };
        code.block("mod typed", typed);
        let fits = |own: &Scalar| !matches!(own, Scalar::Count(_, zero, _) if !is_immediate(zero));
        for (id, entry) in ids.into_iter().zip(entries) {
            if let Some(entry) = entry.filter(|own| own.inputs.iter().chain(&own.results).all(fits))
            {
                let name = self.function_name(id);
                let on_words = self.function_namer.fresh(&format!("{name}_on_words"), "_v");
                code.gap();
                code.append(self.twin_entry(&name, &on_words, &entry));
                self.function_names.insert(id, on_words);
                self.entry_names.insert(id, name);
            }
        }
        code
    }

    /// The zero and the successor of a Peano type, as arguments.
    fn constructors(&mut self, scalar: &Scalar) -> String {
        let Scalar::Count(_, zero, one) = scalar else { return String::new() };
        commas([zero, one].into_iter().filter_map(Symbol::of).map(|own| self.symbols.key(&own)))
    }

    fn twin_entry(&mut self, name: &str, on_words: &str, entry: &Entry) -> Code {
        let numbered =
            |stem: &str, count| (0..count).map(|n| format!("{stem}_{n}")).collect::<Vec<_>>();
        let (args, results) =
            (numbered("arg", entry.inputs.len()), numbered("result", entry.results.len()));
        let mut attempt = Code::default();
        for (arg, scalar) in args.iter().zip(&entry.inputs) {
            attempt.line(match scalar {
                Scalar::Int => format!("let {arg} = {arg}.resolved().small()?;"),
                Scalar::Float => {
                    format!("let {arg} = {arg}.resolved().as_float().filter(|x| x.is_finite())?;")
                }
                Scalar::Count(ty, ..) => {
                    format!("let {arg} = typed::{ty}({arg}.count({})?);", self.constructors(scalar))
                }
            });
        }
        let counts = |names: &[String], scalars: &[Scalar]| {
            let own = names.iter().zip(scalars).filter(|own| matches!(own.1, Scalar::Count(..)));
            own.fold("0".to_owned(), |sum, (name, _)| format!("{name}.0.saturating_add({sum})"))
        };
        let (read, built) = (counts(&args, &entry.inputs), counts(&results, &entry.results));
        let run = format!("|| typed::{}({})", entry.name, commas(&args));
        let is_probed = read != "0" || built != "0";
        attempt.line(match is_probed {
            true => format!("let (answer, is_shallow) = m.probed({run})?;"),
            false => format!("let answer = m.unboxed({run})?;"),
        });
        let mut failure = Code::default();
        failure.append(if is_probed {
            Code::of("if is_shallow { DOUBT.raise() }")
        } else {
            Code::default()
        });
        failure.line("return Some(Err(Stop::Fail));");
        match (entry.can_fail, results.is_empty()) {
            (true, true) => attempt.block("if !answer", failure),
            (true, false) => attempt.chain(
                vec![(format!("let Some({}) = answer else", tuple(&results)), failure)],
                ";",
            ),
            (false, _) => attempt.line(format!("let {} = answer;", tuple(&results))),
        }
        if is_probed {
            attempt.when(format!("is_shallow && {built} <= 2 * {read}"), "DOUBT.raise()");
        }
        let words = results.iter().zip(&entry.results).map(|(result, scalar)| match scalar {
            Scalar::Int => format!("Word::try_int({result})?"),
            Scalar::Float => format!("m.float({result})"),
            Scalar::Count(..) => format!("m.peano({result}.0, {})?", self.constructors(scalar)),
        });
        attempt.line(format!("Some(Ok({}))", tuple(&words.collect::<Vec<_>>())));
        let mut body = Code::of("static DOUBT: Doubt = Doubt::new();");
        body.chain(vec![("let outcome = DOUBT.attempt(||".into(), attempt)], ");");
        body.line(format!("outcome.unwrap_or_else(|| {})", call(on_words, &args)));
        let mut code = Code::default();
        code.block(signature(name, &args, &super::function::outcome(results.len())), body);
        code
    }
}
