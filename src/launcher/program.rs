//! The processes that we start: passing signals to them, watching them and ending them.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

const FORWARDED: [i32; 6] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGUSR1, libc::SIGUSR2];
const TIME_TO_TIDY_UP: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Status(u8),
    Signal(i32),
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Self {
        status.signal().map_or(Self::Status(status.code().unwrap_or(1) as u8), Self::Signal)
    }
}

impl Ending {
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

/// From now on signals wait for [`pause`], so none ends us before we have tidied up.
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

/// Sleeps until a child ends or a signal comes, which goes on to `child`, but no longer than `longest`.
pub fn pause(child: &Child, longest: Duration) {
    let limit = libc::timespec { tv_sec: longest.as_secs() as _, tv_nsec: longest.subsec_nanos().into() };
    // SAFETY: a zeroed `siginfo_t` is valid, and the pointers are to live values.
    let (signal, details) = unsafe {
        let mut details = std::mem::zeroed();
        (libc::sigtimedwait(&watched(), &mut details, &limit), details)
    };
    // The terminal sends Ctrl-C to the program as well as to us.
    let from_keyboard = details.si_code == libc::SI_KERNEL && signal != libc::SIGHUP;
    if FORWARDED.contains(&signal) && !from_keyboard {
        send(child.id(), signal);
    }
}

/// Ends `child` and the processes that it has started.
pub fn stop(child: &mut Child) {
    let is_running = |child: &mut Child| matches!(child.try_wait(), Ok(None));
    for signal in [libc::SIGTERM, libc::SIGKILL] {
        if is_running(child) {
            family(child.id()).into_iter().for_each(|process| send(process, signal));
        }
        let start = Instant::now();
        while is_running(child) && start.elapsed() < TIME_TO_TIDY_UP {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

/// The processor time, in clock ticks, that `child` and its descendants have used.
pub fn ticks_used(child: &Child) -> u64 {
    const USER_AND_SYSTEM_TIME: [usize; 2] = [11, 12];
    family(child.id())
        .into_iter()
        .flat_map(|process| USER_AND_SYSTEM_TIME.map(|field| statistic(process, field)))
        .flatten()
        .sum()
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

/// `root` and its descendants.
fn family(root: u32) -> Vec<u32> {
    const PARENT: usize = 1;
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let parents: Vec<(u32, u64)> =
        processes.filter_map(|process| Some((process, statistic(process, PARENT)?))).collect();
    let (mut members, mut searched) = (vec![root], 0);
    while let Some(&member) = members.get(searched) {
        members.extend(
            parents.iter().filter(|(_, parent)| *parent == member.into()).map(|(process, _)| process),
        );
        searched += 1;
    }
    members
}
