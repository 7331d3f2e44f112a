//! Plays an arbitrary sequence of GL calls. A crash, a panic or a hang is a finding.

use crate::api::{COMMANDS, Command};
use crate::arguments::Chooser;
use crate::context::Context;
use crate::egl::EglContext;
use crate::input::Input;
use crate::memory::Arena;
use crate::scene::STEPS;
use std::sync::LazyLock;

/// Lists that call each other multiply the work, and a longer input finds little that a short one cannot.
const MAX_STEPS: usize = 200;

pub fn run(data: &[u8]) {
    crate::prepare();
    let mut input = Input(data);
    let (color_index, deletes_buffers) = (input.rarely(8), input.rarely(4));
    let mut chooser = Chooser { input, arena: Arena::new(), deletes_buffers };
    let _context: Box<dyn std::any::Any> = match chooser.input.below(4) {
        0 => Box::new(EglContext::new(true)),
        1 => Box::new(EglContext::new(false)),
        _ => Box::new(Context::new(color_index)),
    };
    for _ in 0..MAX_STEPS {
        match chooser.input.below(16) {
            _ if chooser.input.is_empty() => break,
            0..3 => chooser.input.pick(&STEPS)(&mut chooser),
            3..5 => play(&mut chooser, &COMMANDS["glEnable"]),
            5 => {
                let name =
                    chooser.input.pick(&["glTexParameteri", "glTexEnvi", "glTexParameterfv", "glTexGeni"]);
                play(&mut chooser, &COMMANDS[name]);
            }
            6..8 => chooser.input.pick(&crate::modern::STEPS)(&mut chooser),
            8 => chooser.input.pick(&crate::stages::STEPS)(&mut chooser),
            _ => any_call(&mut chooser),
        }
    }
    gl!(glEnd());
    gl!(glFinish());
}

pub(crate) fn any_call(chooser: &mut Chooser) {
    /// Commands that differ only in their suffix share one chance, or vertex commands would crowd out the rest.
    static FAMILIES: LazyLock<Vec<Vec<&Command>>> = LazyLock::new(|| {
        let stem = |command: &Command| command.name.split(char::is_numeric).next();
        let commands: Vec<_> = COMMANDS.values().collect();
        commands.chunk_by(|one, other| stem(one) == stem(other)).map(<[_]>::to_vec).collect()
    });
    let family = &FAMILIES[chooser.input.below(FAMILIES.len())];
    let command = chooser.input.pick(family);
    // A `glBegin` left open turns all that follows into errors.
    let is_skipped = match command.name {
        "glDeleteBuffers" => !chooser.deletes_buffers,
        "glBegin" => !chooser.input.rarely(4),
        // Arbitrary words would ask for hours of honest work.
        name => name.ends_with("Indirect"),
    };
    if !is_skipped {
        play(chooser, command);
    }
}

fn play(chooser: &mut Chooser, command: &Command) {
    let arguments = chooser.arguments(command);
    // SAFETY: the chooser keeps what each pointer describes inside the arena, which outlives the context.
    unsafe { command.call(&arguments) };
}
