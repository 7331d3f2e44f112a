//! Where messages go: the callback, the log and standard error (`KHR_debug`, section 5.5).

use super::control::Controls;
use super::journal::{Defaults, Recording};
use super::mistakes::Suspicions;
use super::{Filter, Kind, MAX_LABEL_LENGTH, MAX_MESSAGE_LENGTH, Message, Options, Severity, Source, print};
use crate::base::require;
use crate::consts::*;
use crate::texture::{Findings, TextureObject};
use crate::{Context, ErrorCode, GlError, GlResult, ToValues, Values};
use gl_raster::Statistics;
use std::collections::VecDeque;
use std::sync::Arc;

const MAX_LOGGED_MESSAGES: usize = 128;
const MAX_GROUP_DEPTH: usize = 64;
/// One `glCallList` can raise any number of errors before the callback gets its turn.
const MAX_WAITING_MESSAGES: usize = 4096;

/// The addresses that `glDebugMessageCallback` was given.
#[derive(Clone, Copy, Default)]
pub struct Callback {
    pub function: usize,
    pub user_data: usize,
}

#[derive(Default)]
pub struct DebugOutput {
    /// `enabled`, or [`Options::wants_messages`].
    is_listening: bool,
    is_debug_context: bool,
    enabled: bool,
    synchronous: bool,
    callback: Callback,
    controls: Controls,
    /// The message that opened each group, and the controls outside it.
    groups: Vec<(Message, Controls)>,
    log: VecDeque<Message>,
    for_callback: VecDeque<Message>,
    /// What was last said of the textures, which a run of draws does not repeat.
    pub(crate) findings: Findings,
    pub(crate) suspicions: Suspicions,
    /// Goes with the error that is about to be recorded.
    pub(crate) error_detail: Option<String>,
    /// For the journal: the recording when there is no surface, and the messages since its last entry.
    pub(super) recording: Option<Box<Recording>>,
    pub(super) warnings: Vec<String>,
    pub(super) defaults: Option<Defaults>,
    pub(crate) textures_to_dump: Vec<Arc<TextureObject>>,
    /// The part of the renderer's statistics that is already in the totals.
    pub(super) counted: Statistics,
}

impl DebugOutput {
    pub(crate) fn new() -> Self {
        Self { is_listening: Options::of_process().wants_messages(), ..Self::default() }
    }

    pub fn make_debug_context(&mut self) {
        self.is_debug_context = true;
        self.set_capability(GL_DEBUG_OUTPUT, true);
    }

    /// Nothing need be diagnosed unless this holds.
    #[inline(always)]
    pub fn is_listening(&self) -> bool {
        self.is_listening
    }

    pub fn report(&mut self, message: Message) {
        let options = Options::of_process();
        if options.wants_messages()
            && let Some(line) = print::line(&message)
        {
            print::deliver(&line);
            if options.questions.is_some() && self.warnings.len() < MAX_LOGGED_MESSAGES {
                self.warnings.push(line);
            }
        }
        let (queue, limit) = match self.callback.function {
            0 => (&mut self.log, MAX_LOGGED_MESSAGES),
            _ => (&mut self.for_callback, MAX_WAITING_MESSAGES),
        };
        if self.enabled && queue.len() < limit && self.controls.allows(&message) {
            queue.push_back(message);
        }
    }

    /// From the outermost.
    pub(super) fn group_names(&self) -> Vec<String> {
        self.groups.iter().map(|(opening, _)| String::from_utf8_lossy(&opening.text).into_owned()).collect()
    }

    pub fn take_for_callback(&mut self) -> Option<(Callback, Message)> {
        let message = self.for_callback.pop_front()?;
        (self.callback.function != 0).then_some((self.callback, message))
    }

    /// The oldest message of the log, if it fits in `room` bytes with its terminator.
    pub fn take_logged(&mut self, room: usize) -> Option<Message> {
        self.log.pop_front_if(|message| message.text.len() < room)
    }

    pub(crate) fn capability(&self, name: u32) -> Option<bool> {
        match name {
            GL_DEBUG_OUTPUT => Some(self.enabled),
            GL_DEBUG_OUTPUT_SYNCHRONOUS => Some(self.synchronous),
            _ => None,
        }
    }

    /// `name` is one that [`Self::capability`] knows.
    pub(crate) fn set_capability(&mut self, name: u32, on: bool) {
        if name == GL_DEBUG_OUTPUT {
            (self.enabled, self.is_listening) = (on, on || Options::of_process().wants_messages());
            self.findings = Findings::default();
        } else {
            self.synchronous = on;
        }
    }

    pub(crate) fn query(&self, name: u32) -> Option<Values> {
        let number = match name {
            GL_CONTEXT_FLAGS => usize::from(self.is_debug_context) * GL_CONTEXT_FLAG_DEBUG_BIT as usize,
            GL_MAX_DEBUG_MESSAGE_LENGTH => MAX_MESSAGE_LENGTH,
            GL_MAX_DEBUG_LOGGED_MESSAGES => MAX_LOGGED_MESSAGES,
            GL_MAX_DEBUG_GROUP_STACK_DEPTH => MAX_GROUP_DEPTH,
            GL_MAX_LABEL_LENGTH => MAX_LABEL_LENGTH,
            GL_DEBUG_LOGGED_MESSAGES => self.log.len(),
            GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH => self.log.front().map_or(0, |next| next.text.len() + 1),
            GL_DEBUG_GROUP_STACK_DEPTH => self.groups.len() + 1,
            _ => return None,
        };
        Some(number.to_values())
    }

    pub(crate) fn query_pointer(&self, name: u32) -> Option<usize> {
        match name {
            GL_DEBUG_CALLBACK_FUNCTION => Some(self.callback.function),
            GL_DEBUG_CALLBACK_USER_PARAM => Some(self.callback.user_data),
            _ => None,
        }
    }
}

fn require_program_source(source: Source) -> GlResult {
    const RULE: &str = "must be GL_DEBUG_SOURCE_APPLICATION or GL_DEBUG_SOURCE_THIRD_PARTY";
    let is_program = matches!(source, Source::Application | Source::ThirdParty);
    require(is_program, GlError::invalid_enum("source", source.to_gl(), RULE))
}

impl Context {
    pub fn debug_message_callback(&mut self, function: usize, user_data: usize) -> GlResult {
        self.debug.callback = Callback { function, user_data };
        self.debug.findings = Findings::default();
        Ok(())
    }

    pub fn debug_message_control(
        &mut self,
        classes: (Filter<Source>, Filter<Kind>, Filter<Severity>),
        ids: &[u32],
        enabled: bool,
    ) -> GlResult {
        self.debug.findings = Findings::default();
        self.debug.controls.set(classes, ids, enabled)
    }

    pub fn debug_message_insert(&mut self, message: Message) -> GlResult {
        require_program_source(message.source)?;
        self.debug.report(message);
        Ok(())
    }

    pub fn push_debug_group(&mut self, source: Source, id: u32, text: Vec<u8>) -> GlResult {
        require_program_source(source)?;
        const FULL: GlError = GlError::new(ErrorCode::StackOverflow, "the debug group stack is full");
        require(self.debug.groups.len() + 1 < MAX_GROUP_DEPTH, FULL)?;
        let message = Message { source, kind: Kind::PushGroup, id, severity: Severity::Notification, text };
        self.debug.groups.push((message.clone(), self.debug.controls.clone()));
        self.debug.report(message);
        Ok(())
    }

    pub fn pop_debug_group(&mut self) -> GlResult {
        const EMPTY: GlError = GlError::new(ErrorCode::StackUnderflow, "no debug group has been pushed");
        let (message, controls) = self.debug.groups.pop().ok_or(EMPTY)?;
        self.debug.controls = controls;
        self.debug.report(Message { kind: Kind::PopGroup, ..message });
        Ok(())
    }
}
