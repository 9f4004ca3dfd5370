//! The program once more, since Cargo gives a test only the binaries of its own package.

fn main() -> std::process::ExitCode {
    gblender::main()
}
