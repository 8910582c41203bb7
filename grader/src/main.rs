//! parsegrade marks the scanning and parsing homework of compiler courses.

mod commands;
mod course;
mod files;
mod individual;
mod intake;
mod report;
mod server;
#[cfg(test)]
mod tests;

/// Marking makes many small strings, on which glibc's allocator spends a quarter of the time.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    commands::run()
}
