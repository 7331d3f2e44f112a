//! Calls that are legal, and yet unlikely to be what their author meant.
//!
//! Many are also done on purpose, beside draws that get the same thing right. So a mistake is at first only suspected.
//! It is reported at the next flush, unless some draw has cleared it.

use super::{Kind, Message, Severity, Source};
use crate::Context;
use crate::draw::Draw;
use std::collections::BTreeMap;

/// A program with more than this many suspicions has heard enough.
const MOST_SUSPICIONS: usize = 4096;

/// The id of each message, for `glDebugMessageControl`. `docs/debugging.md` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mistake {
    TexturingDisabled = 8,
    NoCoordinates = 9,
    BlackTint = 10,
    NoTexels = 11,
    FeedbackLoop = 12,
    MisspeltUniform = 13,
    UnsetUniform = 14,
    UnwrittenVarying = 15,
    NoFragmentColor = 16,
    NoArray = 17,
    ShortBuffer = 18,
}

impl Mistake {
    pub fn message(self, text: String) -> Message {
        let (kind, severity) = match self {
            Self::NoTexels
            | Self::FeedbackLoop
            | Self::UnwrittenVarying
            | Self::NoFragmentColor
            | Self::ShortBuffer => (Kind::Undefined, Severity::Medium),
            _ => (Kind::Other, Severity::Low),
        };
        Message::new(Source::Api, kind, self as u32, severity, text)
    }
}

/// A mistake, the object concerned, and which part of that.
pub(crate) type Suspicion = (Mistake, u32, usize);

/// Each has its text until it has been reported or cleared.
#[derive(Default)]
pub(crate) struct Suspicions {
    texts: BTreeMap<Suspicion, Option<String>>,
    has_open: bool,
}

impl Suspicions {
    pub fn is_new(&self, suspicion: Suspicion) -> bool {
        self.texts.len() < MOST_SUSPICIONS && !self.texts.contains_key(&suspicion)
    }

    /// It [`Self::is_new`].
    pub fn raise(&mut self, suspicion: Suspicion, text: String) {
        self.texts.insert(suspicion, Some(text));
        self.has_open = true;
    }

    /// For good.
    pub fn clear(&mut self, suspicion: Suspicion) {
        if let Some(text) = self.texts.get_mut(&suspicion) {
            *text = None;
        } else if self.texts.len() < MOST_SUSPICIONS {
            self.texts.insert(suspicion, None);
        }
    }
}

impl Context {
    /// Raises `suspicion` if the draw `seems_wrong`, and otherwise clears it.
    pub(crate) fn weigh(
        &mut self,
        suspicion: Suspicion,
        seems_wrong: bool,
        text: impl FnOnce(&Self) -> String,
    ) {
        if !seems_wrong {
            self.debug.suspicions.clear(suspicion);
        } else if self.debug.suspicions.is_new(suspicion) {
            let text = text(self);
            self.debug.suspicions.raise(suspicion, text);
        }
    }

    /// Reports a mistake that needs no second opinion, once.
    pub(crate) fn report_mistake(&mut self, suspicion: Suspicion, text: impl FnOnce(&Self) -> String) {
        if self.debug.suspicions.is_new(suspicion) {
            self.debug.suspicions.clear(suspicion);
            let message = suspicion.0.message(text(self));
            self.debug.report(message);
        }
    }

    /// Follows a draw that has been queued.
    #[cold]
    pub(crate) fn look_for_mistakes(&mut self, draw: Draw) {
        self.explain_textures();
        self.look_for_texturing_mistakes(draw);
        self.look_for_program_mistakes(draw);
        self.look_for_short_buffers(draw);
    }

    #[cold]
    pub(crate) fn report_suspicions(&mut self) {
        let suspicions = &mut self.debug.suspicions;
        if std::mem::take(&mut suspicions.has_open) {
            let open = suspicions
                .texts
                .iter_mut()
                .filter_map(|((mistake, ..), text)| Some(mistake.message(text.take()?)));
            Vec::from_iter(open).into_iter().for_each(|message| self.debug.report(message));
        }
    }
}
