fn main() -> std::process::ExitCode {
    prolog3::cli::main()
}
