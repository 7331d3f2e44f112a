//! A private X server.

use crate::Result;
use crate::program::{self, Family};
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SCREEN_SIZE: &str = "1920x1200";

pub struct Xvfb {
    server: Family,
    display: String,
    authority: PathBuf,
}

impl Xvfb {
    /// `None` if Xvfb is not installed.
    pub fn start(depth: &str, scratch: &Path) -> Result<Option<Self>> {
        let (authority, log) = (scratch.join("Xauthority"), scratch.join("Xvfb.log"));
        let failed = |error: std::io::Error| format!("cannot start Xvfb: {error}");
        write_authority(&authority).map_err(failed)?;
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"]);
        command.arg(format!("{SCREEN_SIZE}x{depth}")).arg("-auth").arg(&authority);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(File::create(&log).map_err(failed)?);
        // In a group of its own, so that Ctrl-C reaches the program while its server still runs.
        let mut server = match program::spawn(command.process_group(0)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            spawned => spawned.map_err(failed)?,
        };
        let announcement = server.stdout.take();
        let mut xvfb = Self { server: Family::of(server), display: ":".into(), authority };
        if let Some(announcement) = announcement {
            BufReader::new(announcement).read_line(&mut xvfb.display).map_err(failed)?;
        }
        xvfb.display.truncate(xvfb.display.trim_end().len());
        if xvfb.display == ":" {
            let log = std::fs::read_to_string(log).unwrap_or_default().replace("(EE)", "");
            let reason = Vec::from_iter(log.split_whitespace().take(40)).join(" ");
            return Err(format!("Xvfb did not start; mend it or set DISPLAY. It said: {reason}").into());
        }
        Ok(Some(xvfb))
    }

    pub fn serve(&self, command: &mut Command) {
        command.env("DISPLAY", &self.display).env("XAUTHORITY", &self.authority);
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        self.server.stop();
    }
}

/// One random cookie, good for any display, keeps other users off the server.
fn write_authority(path: &Path) -> std::io::Result<()> {
    let mut cookie = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut cookie)?;
    let mut entry = vec![0xff, 0xff];
    for field in [&b""[..], b"", b"MIT-MAGIC-COOKIE-1", &cookie] {
        entry.extend((field.len() as u16).to_be_bytes());
        entry.extend(field);
    }
    std::fs::write(path, entry)
}
