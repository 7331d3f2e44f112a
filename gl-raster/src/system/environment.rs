//! Reading `TESSERA_*` variables, and writing to the user.

use std::fs::File;
use std::io::Write;
use std::os::fd::AsFd;

/// The value of a variable. One that `parse` refuses gets a warning, which says what was `expected`.
pub fn setting<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
    let value = text.to_str().and_then(|text| parse(text.trim()));
    if value.is_none() {
        print(&format!("{name}={text:?} is not {expected}; using the default"));
    }
    value
}

/// One write to standard error, so that lines from several threads do not mix. It goes round the standard
/// library's lock, which a fork could leave held.
pub fn print(line: &str) {
    if let Ok(descriptor) = std::io::stderr().as_fd().try_clone_to_owned() {
        let _ = File::from(descriptor).write_all(format!("tessera: {line}\n").as_bytes());
    }
}
