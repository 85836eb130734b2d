//! The `hornpipe` command.

// The passes make many small terms, and spent a quarter of their time in the system's allocator.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: hornpipe_runtime::loading::Frugal<mimalloc::MiMalloc> =
    hornpipe_runtime::loading::Frugal(mimalloc::MiMalloc);

fn main() -> std::process::ExitCode {
    hornpipe::cli::main()
}
