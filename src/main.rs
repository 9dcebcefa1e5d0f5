//! The `sl2red` command.

/// A curve takes some eighty small allocations, most of them GMP's, for which this replaces `malloc` too.
#[cfg(all(feature = "engine", target_os = "linux"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    sl2red::cli::main()
}
