//! The processes that we start: passing signals to them, watching them and ending them.

use std::collections::BTreeSet;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

const FORWARDED: [i32; 6] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGUSR1, libc::SIGUSR2];
const ENDING: [i32; 4] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM];
const TIME_TO_TIDY_UP: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Status(u8),
    Signal(i32),
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Self {
        status.signal().map_or(Self::Status(status.code().unwrap_or(1) as u8), Self::Signal)
    }
}

impl std::fmt::Display for Ending {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Status(status) => write!(f, "failed with exit status {status}"),
            // This writes "signal: 6 (SIGABRT)".
            Self::Signal(signal) => {
                write!(f, "was ended by {}", ExitStatus::from_raw(signal).to_string().replace(':', ""))
            }
        }
    }
}

impl Ending {
    pub const SUCCESS: Self = Self::Status(0);

    pub fn end_likewise(self) -> ! {
        match self {
            Self::Status(status) => std::process::exit(status.into()),
            Self::Signal(signal) => {
                // SAFETY: the pointers are to live locals.
                unsafe {
                    // Our core file would replace the program's.
                    libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
                    libc::signal(signal, libc::SIG_DFL);
                    libc::sigprocmask(libc::SIG_UNBLOCK, &signal_set([signal]), std::ptr::null_mut());
                    libc::raise(signal);
                }
                std::process::exit(128 + signal)
            }
        }
    }
}

fn signal_set(signals: impl IntoIterator<Item = i32>) -> libc::sigset_t {
    // SAFETY: a zeroed set is valid and empty.
    unsafe {
        let mut set = std::mem::zeroed();
        for signal in signals {
            libc::sigaddset(&mut set, signal);
        }
        set
    }
}

fn watched() -> libc::sigset_t {
    signal_set(FORWARDED.into_iter().chain([libc::SIGCHLD]))
}

/// From now on signals wait for [`Family::pause`], so none ends us before we have tidied up.
pub fn hold_signals() {
    // SAFETY: the set is a live value. If the caller ignored children, we could not learn their status.
    unsafe {
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        libc::sigprocmask(libc::SIG_BLOCK, &watched(), std::ptr::null_mut());
    }
}

/// Starts a process that takes signals as usual, and is told to end if we are killed.
pub fn spawn(command: &mut Command) -> std::io::Result<Child> {
    let held = watched();
    // SAFETY: both calls are safe between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::sigprocmask(libc::SIG_UNBLOCK, &held, std::ptr::null_mut());
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM);
            Ok(())
        })
    }
    .spawn()
}

/// A process that we started, with all that it starts.
pub struct Family {
    child: Child,
    /// `Some` if every descendant of ours belongs to the family, but for these and theirs.
    strangers: Option<Vec<u32>>,
    /// A signal that asks for an end has come.
    pub is_interrupted: bool,
}

impl Family {
    pub fn of(child: Child) -> Self {
        Self { child, strangers: None, is_interrupted: false }
    }

    /// Starts a family that keeps its orphans, so that a wrapper's children are found after the wrapper has gone.
    pub fn start(command: &mut Command) -> std::io::Result<Self> {
        let strangers = Some(children(std::process::id(), &processes()));
        // SAFETY: the call touches no memory.
        unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1) };
        Ok(Self { strangers, ..Self::of(spawn(command)?) })
    }

    /// How the first process ended, if it has.
    pub fn ending(&mut self) -> std::io::Result<Option<Ending>> {
        Ok(self.child.try_wait()?.map(Ending::from))
    }

    /// Sleeps until a child ends or a signal comes, which goes on to the first process, but no longer than `longest`.
    pub fn pause(&mut self, longest: Duration) {
        let limit = libc::timespec { tv_sec: longest.as_secs() as _, tv_nsec: longest.subsec_nanos().into() };
        // SAFETY: a zeroed `siginfo_t` is valid, and the pointers are to live values.
        let (signal, details) = unsafe {
            let mut details = std::mem::zeroed();
            (libc::sigtimedwait(&watched(), &mut details, &limit), details)
        };
        // The terminal sends Ctrl-C to the program as well as to us.
        let from_keyboard = details.si_code == libc::SI_KERNEL && signal != libc::SIGHUP;
        if FORWARDED.contains(&signal) && !from_keyboard {
            send(self.child.id(), signal);
        }
        self.is_interrupted |= ENDING.contains(&signal);
        if signal == libc::SIGCHLD {
            self.bury_orphans();
        }
    }

    /// Ends every member.
    pub fn stop(&mut self) {
        for signal in [libc::SIGTERM, libc::SIGKILL] {
            let mut told = BTreeSet::new();
            let start = Instant::now();
            while start.elapsed() < TIME_TO_TIDY_UP {
                let _ = self.child.try_wait();
                self.bury_orphans();
                let members = self.members();
                if members.is_empty() {
                    return;
                }
                members
                    .into_iter()
                    .filter(|&member| told.insert(member))
                    .for_each(|member| send(member, signal));
                std::thread::sleep(Duration::from_millis(1));
            }
        }
    }

    /// The processor time, in clock ticks, that the members have used.
    pub fn ticks_used(&mut self) -> u64 {
        const USER_AND_SYSTEM_TIME: [usize; 2] = [11, 12];
        let members = self.members().into_iter();
        members
            .flat_map(|process| USER_AND_SYSTEM_TIME.map(|field| statistic(process, field)))
            .flatten()
            .sum()
    }

    fn orphans(&self, all: &[Process]) -> Vec<u32> {
        let Some(strangers) = &self.strangers else { return Vec::new() };
        let mut orphans = children(std::process::id(), all);
        orphans.retain(|process| *process != self.child.id() && !strangers.contains(process));
        orphans
    }

    fn bury_orphans(&self) {
        for orphan in self.orphans(&processes()) {
            // SAFETY: a null pointer asks for no status.
            unsafe { libc::waitpid(orphan as libc::pid_t, std::ptr::null_mut(), libc::WNOHANG) };
        }
    }

    fn members(&mut self) -> Vec<u32> {
        let is_running = matches!(self.child.try_wait(), Ok(None));
        let all = processes();
        let mut members = self.orphans(&all);
        if is_running {
            members.push(self.child.id());
        }
        let mut searched = 0;
        while let Some(&member) = members.get(searched) {
            members.extend(children(member, &all));
            searched += 1;
        }
        members
    }
}

fn send(process: u32, signal: i32) {
    // SAFETY: sending a signal touches no memory.
    unsafe { libc::kill(process as libc::pid_t, signal) };
}

/// A field of `/proc/PID/stat`, counted from the one after the program's name.
fn statistic(process: u32, field: usize) -> Option<u64> {
    let line = std::fs::read(format!("/proc/{process}/stat")).ok()?;
    String::from_utf8_lossy(&line).rsplit_once(')')?.1.split_whitespace().nth(field)?.parse().ok()
}

struct Process {
    id: u32,
    parent: u64,
}

fn processes() -> Vec<Process> {
    const PARENT: usize = 1;
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    ids.filter_map(|id| Some(Process { id, parent: statistic(id, PARENT)? })).collect()
}

fn children(parent: u32, all: &[Process]) -> Vec<u32> {
    all.iter().filter(|process| process.parent == u64::from(parent)).map(|process| process.id).collect()
}
