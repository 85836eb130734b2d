//! The `hornpipe` command.

fn main() -> std::process::ExitCode {
    hornpipe::cli::main()
}
