//! Tells a thread that waits for the clock from one that waits for something else.
//!
//! Only the first kind may move time on: how often the second polls depends on the machine. A thread that waits for
//! the clock goes on until it has moved far enough, so with steps of whole frames it always stops at the same time.

use std::time::Duration;

/// For this long, a thread that polls is taken to wait for something else, such as the X server.
const DOUBT: Duration = Duration::from_secs(1);
/// After this long with no frame, a thread that keeps reading the clock is believed whatever else goes on.
const OVERDUE: Duration = Duration::from_secs(10);
/// So many readings in one frame are a loop that spins. Once a thread has been seen to, fewer will do.
const FIRST_SPIN: u32 = 100_000;
const LATER_SPIN: u32 = 2_000;

/// A sleep, or a wait that timed out.
#[derive(Clone, Copy)]
pub struct Wait {
    pub took: Duration,
    /// What the whole process used of the CPU meanwhile.
    pub busy: Duration,
}

/// What one thread has done since the last frame.
#[derive(Clone, Copy)]
pub struct Habits {
    frame: u64,
    readings: u32,
    has_waited: bool,
    has_read_since_waiting: bool,
    /// Spent in waits that followed a wait and a reading, while the process had nothing else to do.
    polled: Duration,
    /// These two outlast the frame.
    sleeps_for_clock: bool,
    spins_for_clock: bool,
}

impl Habits {
    pub const NEW: Self = Self {
        frame: 0,
        readings: 0,
        has_waited: false,
        has_read_since_waiting: false,
        polled: Duration::ZERO,
        sleeps_for_clock: false,
        spins_for_clock: false,
    };

    /// `frame` frames have ended.
    pub fn catch_up(&mut self, frame: u64) {
        if frame == self.frame {
            return;
        }
        // A timeout during start-up says nothing of the main loop.
        let Self { sleeps_for_clock, spins_for_clock, .. } = if self.frame == 0 { Self::NEW } else { *self };
        *self = Self { frame, sleeps_for_clock, spins_for_clock, ..Self::NEW };
    }

    /// Notes a reading, and says whether time should move on by a frame.
    pub fn read(
        &mut self,
        is_drawing_thread: impl FnOnce() -> bool,
        since_frame: impl FnOnce() -> Duration,
    ) -> bool {
        self.has_read_since_waiting = true;
        self.readings = self.readings.wrapping_add(1);
        if !self.readings.is_multiple_of(LATER_SPIN) {
            return false;
        }
        if self.spins_for_clock || self.readings >= FIRST_SPIN && is_drawing_thread() {
            self.spins_for_clock = true;
            return true;
        }
        since_frame() >= OVERDUE
    }

    /// Notes a wait, and says whether time should move on by its length.
    pub fn waited(&mut self, wait: Wait, since_frame: Duration) -> bool {
        let is_polling = self.has_waited && self.has_read_since_waiting;
        self.has_waited = true;
        self.has_read_since_waiting = false;
        if !is_polling {
            return false;
        }
        let is_idle = wait.busy < wait.took / 2;
        if is_idle {
            self.polled = self.polled.saturating_add(wait.took);
            self.sleeps_for_clock |= self.polled >= DOUBT;
        }
        is_idle && self.sleeps_for_clock || since_frame >= OVERDUE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TENTH: Duration = Duration::from_millis(100);
    const IDLE: Wait = Wait { took: TENTH, busy: Duration::ZERO };

    /// How many rounds of reading and waiting it takes to move time.
    fn rounds(habits: &mut Habits, wait: Wait) -> u32 {
        let moves =
            |&round: &u32| habits.read(|| true, || TENTH * round) | habits.waited(wait, TENTH * round);
        (1..).find(moves).unwrap()
    }

    #[test]
    fn a_sleep_in_each_frame_never_moves_time() {
        let mut habits = Habits::NEW;
        for frame in 0..100 {
            habits.catch_up(frame);
            assert!(!habits.read(|| true, || TENTH));
            assert!(!habits.waited(IDLE, TENTH));
        }
    }

    #[test]
    fn polling_is_doubted_at_start_up_and_once_more() {
        let mut habits = Habits::NEW;
        let rounds_in = |frame| {
            habits.catch_up(frame);
            rounds(&mut habits, IDLE)
        };
        assert_eq!([0, 1, 2, 3].map(rounds_in), [11, 11, 2, 2]);
    }

    #[test]
    fn polling_while_another_thread_works_counts_only_when_a_frame_is_overdue() {
        assert_eq!(rounds(&mut { Habits::NEW }, Wait { busy: TENTH, ..IDLE }), 100);
    }

    #[test]
    fn only_the_drawing_thread_moves_time_by_spinning() {
        let first_move = |is_drawing| {
            let mut habits = Habits::NEW;
            (1..=2 * FIRST_SPIN).find(|_| habits.read(|| is_drawing, || TENTH))
        };
        assert_eq!(first_move(true), Some(FIRST_SPIN));
        assert_eq!(first_move(false), None);
    }
}
