//! Prints each message once on standard error.

use super::{Kind, Message, Severity};
use gl_raster::system::print;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// After this many different lines, a program is only repeating its faults with new numbers.
const MAX_LINES: usize = 4096;

pub(super) fn message(message: &Message) {
    let heading = match (message.kind, message.severity) {
        (Kind::PushGroup | Kind::PopGroup, _) => return,
        (Kind::Error, _) => "error",
        (_, Severity::High | Severity::Medium) => "warning",
        _ => "hint",
    };
    print_once(&format!("{heading}: {}", String::from_utf8_lossy(&message.text)));
}

/// It takes no lock, so a forked child can go on printing.
pub fn print_once(line: &str) {
    static HASHES: [AtomicU64; MAX_LINES] = [const { AtomicU64::new(0) }; MAX_LINES];
    static IS_FULL: AtomicBool = AtomicBool::new(false);
    if IS_FULL.load(Ordering::Relaxed) {
        return;
    }
    let mut hasher = DefaultHasher::new();
    line.hash(&mut hasher);
    let hash = hasher.finish().max(1);
    let (before, after) = HASHES.split_at(hash as usize % MAX_LINES);
    for slot in after.iter().chain(before) {
        match slot.compare_exchange(0, hash, Ordering::Relaxed, Ordering::Relaxed) {
            Ok(_) => return print(line),
            Err(taken) if taken == hash => return,
            Err(_) => {}
        }
    }
    if !IS_FULL.swap(true, Ordering::Relaxed) {
        print("there are too many different messages; no more will be printed");
    }
}
