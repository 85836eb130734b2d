//! The `hornpipe` command.

// The passes make many small terms, and spent a quarter of their time in the system's allocator.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    hornpipe::cli::main()
}
