//! Gives each message to the user once, on standard error or in the launcher's file.

use super::{Kind, Message, Options, Severity};
use gl_raster::system::print;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// After this many different lines, a program is only repeating its faults with new numbers.
const MAX_LINES: usize = 4096;

/// With its heading. `None` for one that only marks a group.
pub(super) fn line(message: &Message) -> Option<String> {
    let heading = match (message.kind, message.severity) {
        (Kind::PushGroup | Kind::PopGroup, _) => return None,
        (Kind::Error, _) => "error",
        (_, Severity::High | Severity::Medium) => "warning",
        _ => "hint",
    };
    Some(format!("{heading}: {}", String::from_utf8_lossy(&message.text)))
}

pub(super) fn deliver(line: &str) {
    let options = Options::of_process();
    if !is_new(line) {
        return;
    }
    if options.prints {
        print(line);
    }
    if let Some(path) = &options.message_file {
        let record = format!("{}\0", line.replace('\0', " "));
        let appended = std::fs::File::options()
            .append(true)
            .open(path)
            .and_then(|mut file| file.write_all(record.as_bytes()));
        if let Err(error) = appended {
            print_once(&format!("cannot write to {}: {error}", path.display()));
        }
    }
}

pub fn print_once(line: &str) {
    if is_new(line) {
        print(line);
    }
}

/// It takes no lock, so a forked child can go on printing.
fn is_new(line: &str) -> bool {
    static HASHES: [AtomicU64; MAX_LINES] = [const { AtomicU64::new(0) }; MAX_LINES];
    static IS_FULL: AtomicBool = AtomicBool::new(false);
    if IS_FULL.load(Ordering::Relaxed) {
        return false;
    }
    let mut hasher = DefaultHasher::new();
    line.hash(&mut hasher);
    let hash = hasher.finish().max(1);
    let (before, after) = HASHES.split_at(hash as usize % MAX_LINES);
    for slot in after.iter().chain(before) {
        match slot.compare_exchange(0, hash, Ordering::Relaxed, Ordering::Relaxed) {
            Ok(_) => return true,
            Err(taken) if taken == hash => return false,
            Err(_) => {}
        }
    }
    if !IS_FULL.swap(true, Ordering::Relaxed) {
        print("there are too many different messages; no more will be printed");
    }
    false
}
