//! Faults, and where in the source they are.

#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// The source string's number, which only `#line` changes.
    pub string: u32,
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub fn claim_memory(self, bytes: usize) -> Checked {
        crate::memory::claim(bytes).or_else(|cause| self.fault(cause))
    }

    pub fn fault<T>(self, cause: impl Into<String>) -> Checked<T> {
        Err(Fault { at: self, cause: cause.into() })
    }

    pub fn require(self, holds: bool, cause: &str) -> Checked {
        if holds { Ok(()) } else { self.fault(cause) }
    }

    pub fn log_line(self, severity: &str, cause: &str) -> String {
        format!("{}:{}({}): {severity}: {cause}\n", self.string, self.line, self.column)
    }
}

#[derive(Debug)]
pub struct Fault {
    pub at: Position,
    pub cause: String,
}

pub type Checked<T = ()> = Result<T, Fault>;
