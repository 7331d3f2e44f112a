//! Learns which constants each enum argument accepts, by reading the library's own error messages. Without
//! this nearly every call would end at its first check, and a table of them would go out of date.

use crate::api::registry::*;
use crate::api::{COMMANDS, Command};
use crate::context::Context;
use crate::memory::Arena;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, c_char};
use std::sync::LazyLock;

const NO_CONSTANT: f64 = 0xdead as f64;

thread_local! {
    static LAST_RULE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// The argument's name and the rule, without the value between them.
extern "C" fn keep_rule(_: u32, _: u32, _: u32, _: u32, _: i32, text: *const c_char, _: usize) {
    // SAFETY: GL gives a C string.
    let text = unsafe { CStr::from_ptr(text) }.to_bytes();
    let value = text.iter().position(|&byte| byte == b'=').unwrap_or(0);
    let rule = text[value..].iter().position(|&byte| byte == b':').unwrap_or(0);
    LAST_RULE.set([&text[..value], &text[value + rule..]].concat());
}

pub fn is_enum((name, c_type): (&str, &str)) -> bool {
    c_type == "GLenum" || name == "internalformat"
}

pub fn accepted(command: &str, position: usize) -> &'static [u32] {
    static LEARNT: LazyLock<BTreeMap<&str, Vec<Vec<u32>>>> =
        LazyLock::new(|| COMMANDS.values().map(|command| (command.name, learn(command))).collect());
    Some(&LEARNT[command][position][..]).filter(|known| !known.is_empty()).unwrap_or(CONSTANTS)
}

fn learn(command: &Command) -> Vec<Vec<u32>> {
    let mut accepted = vec![Vec::new(); command.parameters.len()];
    let positions = Vec::from_iter((0..accepted.len()).filter(|&at| is_enum(command.parameters[at])));
    if positions.is_empty() {
        return accepted;
    }
    let arena = Arena::new();
    let _context = Context::new(false);
    gl!(glDebugMessageCallback(keep_rule as *const () as usize, 0));
    let plain = |(position, &(_, c_type)): (usize, &(&str, &str))| match c_type {
        "GLboolean" => 1.0,
        _ if c_type.contains('*') => arena.result(position) as f64,
        _ => 0.0,
    };
    let mut arguments: Vec<_> = command.parameters.iter().enumerate().map(plain).collect();
    // One argument's check may hide another's, so each round starts from what the last has found.
    for &position in positions.iter().cycle().take(positions.len().pow(2)) {
        if accepted[position].is_empty() {
            let mut rule_for = |constant| {
                arguments[position] = constant;
                rule_broken(command, &arguments)
            };
            let refusal = rule_for(NO_CONSTANT);
            accepted[position] =
                CONSTANTS.iter().copied().filter(|&c| rule_for(c.into()) != refusal).collect();
            let is_plainest =
                |constant: &&u32| [GL_TEXTURE_2D, GL_RGBA, GL_FLOAT].contains(&f64::from(**constant));
            let choice = accepted[position].iter().find(is_plainest).or(accepted[position].first());
            arguments[position] = choice.map_or(0.0, |&constant| constant.into());
        }
    }
    accepted
}

fn rule_broken(command: &Command, arguments: &[f64]) -> Vec<u8> {
    if LAST_RULE.take().is_empty() {
        gl!(glEnable(GL_DEBUG_OUTPUT));
    }
    // SAFETY: every size is zero, and every pointer has plenty of room.
    unsafe { command.call(arguments) };
    let rule = LAST_RULE.with_borrow(Vec::clone);
    if command.name == "glBegin" && rule.is_empty() {
        gl!(glEnd());
    }
    rule
}
