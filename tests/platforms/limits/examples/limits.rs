//! Prints what goals come to in WebAssembly. None may end in a trap.

use hornpipe_runtime::Error;

hornpipe_runtime::include_prolog!(deep);

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn print_line(start: *const u8, length: usize);
}

fn main() {
    let mut program = deep::Program::new();
    program.set_memory_limit(16 << 20);
    for line in include_str!("../expected.txt").lines() {
        let (goal, _) = line.split_once(" ==> ").unwrap();
        let outcome = match program.clone().query(goal).next() {
            Some(Ok(answer)) => answer.to_string(),
            Some(Err(Error::Uncaught(ball))) => ball.args()[0].name().unwrap().to_string(),
            Some(Err(error)) => error.to_string(),
            None => "false".to_owned(),
        };
        let line = format!("{goal} ==> {outcome}");
        // SAFETY: the host only reads these bytes, during the call.
        unsafe { print_line(line.as_ptr(), line.len()) }
    }
}
