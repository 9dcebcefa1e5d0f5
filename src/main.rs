//! The `sl2red` command.

fn main() -> std::process::ExitCode {
    sl2red::cli::main()
}
