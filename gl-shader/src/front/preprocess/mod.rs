//! The preprocessor (section 3.3).

mod condition;
mod macros;

use super::diagnostic::{Checked, Position};
use super::dialect::{Dialect, Offer};
use super::lexer::{self, Class, Token};
use condition::Evaluator;
use macros::Macros;

/// An open `#if`.
struct Group {
    at: Position,
    is_active: bool,
    /// No later branch can be taken.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    offer: &'a Offer,
    dialect: Dialect,
    macros: Macros,
    groups: Vec<Group>,
    /// What `#line` has made of positions.
    string: u32,
    line_shift: u32,
    open_braces: usize,
    /// Something other than a directive has been read.
    has_text: bool,
    log: &'a mut String,
}

pub fn preprocess(source: &[u8], offer: &Offer, log: &mut String) -> Checked<(Vec<Token>, Dialect)> {
    let dialect = offer.dialects().next().unwrap_or(Dialect::desktop(110));
    let mut state = Preprocessor {
        offer,
        dialect,
        macros: Macros::default(),
        groups: Vec::new(),
        string: 0,
        line_shift: 0,
        open_braces: 0,
        has_text: false,
        log,
    };
    state.start(dialect);

    // A macro's arguments may span lines, so text is expanded a run of lines at a time.
    let (mut output, mut text) = (Vec::new(), Vec::new());
    for (number, mut line) in lexer::lines(source)?.into_iter().enumerate() {
        for Token { at, .. } in &mut line {
            (at.string, at.line) = (state.string, at.line.wrapping_add(state.line_shift));
        }
        match &line[..] {
            [hash] if hash.is("#") => {}
            [hash, name, rest @ ..] if hash.is("#") => {
                output.append(&mut state.text(std::mem::take(&mut text))?);
                state.directive(name, rest, number == 0)?;
            }
            _ if state.is_active() => text.append(&mut line),
            _ => {}
        }
    }
    if let Some(group) = state.groups.last() {
        return group.at.fault("this `#if` has no `#endif`");
    }
    output.append(&mut state.text(text)?);
    Ok((output, state.dialect))
}

impl Preprocessor<'_> {
    /// Forgets the macros of any other dialect.
    fn start(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        self.macros = Macros::default();
        self.macros.predefine("__VERSION__", dialect.number());
        let has_profiles = dialect.version >= 150 && !dialect.is_es();
        let flags = [
            ("GL_ES", dialect.is_es()),
            ("GL_FRAGMENT_PRECISION_HIGH", dialect.version >= 130 || dialect.is_es()),
            ("GL_compatibility_profile", has_profiles && dialect.has_compatibility),
            ("GL_core_profile", has_profiles && !dialect.has_compatibility),
        ];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| name);
        for name in flags.chain(self.offer.known_extensions(dialect).map(|(name, _)| name)) {
            self.macros.predefine(name, 1);
        }
    }

    fn is_active(&self) -> bool {
        self.groups.last().is_none_or(|group| group.is_active)
    }

    fn text(&mut self, tokens: Vec<Token>) -> Checked<Vec<Token>> {
        let tokens = self.macros.expand(tokens, false)?;
        self.has_text |= !tokens.is_empty();
        let count = |brace| tokens.iter().filter(|token| token.is(brace)).count();
        self.open_braces = (self.open_braces + count("{")).saturating_sub(count("}"));
        Ok(tokens)
    }

    fn directive(&mut self, name: &Token, rest: &[Token], is_first: bool) -> Checked {
        let at = name.at;
        match (&*name.text, rest) {
            ("if" | "ifdef" | "ifndef", _) => {
                let is_skipped = !self.is_active();
                let is_active = !is_skipped && self.condition(name, rest)?;
                self.groups.push(Group {
                    at,
                    is_active,
                    is_settled: is_active || is_skipped,
                    has_else: false,
                });
            }
            ("elif" | "else" | "endif", _) => {
                let Some(group) = self.groups.pop() else { return at.fault("there is no `#if` to continue") };
                at.require(name.is("elif") || rest.is_empty(), "nothing may follow this directive")?;
                if !name.is("endif") {
                    at.require(!group.has_else, "this `#if` already has an `#else`")?;
                    let has_else = name.is("else");
                    let is_active = !group.is_settled && (has_else || self.condition(name, rest)?);
                    let is_settled = is_active || group.is_settled;
                    self.groups.push(Group { is_active, is_settled, has_else, ..group });
                }
            }
            _ if !self.is_active() => {}
            ("define", [name, rest @ ..]) => {
                let pastes = rest.iter().any(|token| token.is("##"));
                at.require(!pastes || !self.dialect.is_es_100(), "`##` needs `#version 300 es`")?;
                self.macros.define(name, rest, self.dialect.is_es())?;
            }
            ("undef", [name]) => self.macros.undefine(name)?,
            ("version", [number, profile @ ..]) if profile.len() <= 1 => {
                at.require(is_first, "`#version` must come before everything else")?;
                self.version(number, profile.first())?;
            }
            ("extension", [name, colon, behavior]) if name.class == Class::Word && colon.is(":") => {
                at.require(
                    !self.has_text || !self.dialect.is_es(),
                    "`#extension` must come before all declarations",
                )?;
                self.extension(name, behavior)?;
            }
            ("line", _) => self.line(at, rest)?,
            ("pragma", [kind, ..])
                if self.open_braces > 0
                    && !self.dialect.is_es()
                    && (kind.is("debug") || kind.is("optimize")) =>
            {
                return kind.at.fault("this pragma belongs outside functions");
            }
            ("pragma", _) => {
                let words = rest.iter().map(|token| &*token.text);
                self.dialect.all_invariant |= words.eq(["STDGL", "invariant", "(", "all", ")"]);
            }
            ("error", _) => {
                let words =
                    rest.iter().flat_map(|token| [if token.follows_space { " " } else { "" }, &token.text]);
                return at.fault(format!("#error{}", words.collect::<String>()));
            }
            ("define" | "undef" | "version" | "extension", _) => {
                return at.fault(format!("malformed `#{}`", name.text));
            }
            _ => return at.fault(format!("{} is not a directive", name.quoted())),
        }
        Ok(())
    }

    fn version(&mut self, number: &Token, profile: Option<&Token>) -> Checked {
        let at = number.at;
        let asked = match profile {
            Some(profile) if profile.is("es") => format!("{} es", number.text),
            _ => number.text.to_string(),
        };
        let Some(mut dialect) = self.offer.dialects().find(|dialect| dialect.to_string() == asked) else {
            let versions: Vec<_> = self.offer.dialects().map(|dialect| dialect.to_string()).collect();
            return at
                .fault(format!("GLSL `{asked:.80}` is not supported; these are: {}", versions.join(", ")));
        };
        at.require(profile.is_none() || dialect.version >= 150, "a profile needs `#version 150`")?;
        dialect.has_compatibility = match profile.map_or("core", |profile| &profile.text) {
            _ if dialect.is_es() => false,
            _ if dialect.version < 140 => true,
            _ if dialect.version == 140 => self.offer.has_compatibility,
            "core" => false,
            "compatibility" if self.offer.has_compatibility => true,
            "compatibility" => return at.fault("a core context takes no `compatibility` shader"),
            _ => return at.fault("the profile must be `core` or `compatibility`"),
        };
        self.start(dialect);
        Ok(())
    }

    fn condition(&mut self, directive: &Token, rest: &[Token]) -> Checked<bool> {
        match (&*directive.text, rest) {
            ("if" | "elif", _) => {
                let tokens = self.macros.expand(rest.to_vec(), true)?;
                let mut evaluator =
                    Evaluator { rest: &tokens, directive: directive.at, refuses_names: self.dialect.is_es() };
                let value = evaluator.expression()?;
                evaluator.finish().map(|()| value != 0)
            }
            (test, [name]) if name.class == Class::Word => {
                Ok(self.macros.is_defined(name) == (test == "ifdef"))
            }
            _ => directive.at.fault("expected one macro name"),
        }
    }

    fn line(&mut self, at: Position, rest: &[Token]) -> Checked {
        let tokens = self.macros.expand(rest.to_vec(), false)?;
        let mut evaluator = Evaluator { rest: &tokens, directive: at, refuses_names: true };
        // Before desktop GLSL 3.30, the number is that of the directive's own line.
        let numbers_next_line = self.dialect.version >= 330 || self.dialect.is_es();
        let line = (evaluator.expression()? as u32).wrapping_sub(numbers_next_line.into());
        self.line_shift = self.line_shift.wrapping_add(line.wrapping_sub(at.line));
        if !evaluator.rest.is_empty() {
            self.string = evaluator.expression()? as u32;
        }
        evaluator.finish()
    }

    fn extension(&mut self, name: &Token, behavior: &Token) -> Checked {
        let is_known = matches!(&*behavior.text, "require" | "enable" | "warn" | "disable");
        behavior.at.require(is_known, "expected `require`, `enable`, `warn` or `disable`")?;
        let enables = !behavior.is("disable");
        if name.is("all") {
            let is_allowed = behavior.is("warn") || !enables;
            behavior.at.require(is_allowed, "`all` takes only `warn` or `disable`")?;
            let parts = self.offer.known_extensions(self.dialect).flat_map(|(_, parts)| parts);
            parts.for_each(|part| self.dialect.enable(*part, enables));
        } else if name.is("GL_ARB_compatibility") && self.offer.has_compatibility && !self.dialect.is_es() {
            self.dialect.has_compatibility |= enables;
        } else if let Some((_, parts)) =
            self.offer.known_extensions(self.dialect).find(|(known, _)| name.is(known))
        {
            parts.iter().for_each(|part| self.dialect.enable(*part, enables));
        } else {
            let cause = format!("extension {} is not supported", name.quoted());
            name.at.require(!behavior.is("require"), &cause)?;
            self.log.push_str(&name.at.log_line("warning", &cause));
        }
        Ok(())
    }
}
