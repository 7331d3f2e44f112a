//! The parser's place in the tokens, and the names in scope there (section 4.2).

use super::diagnostic::{Checked, Position};
use super::dialect::Dialect;
use super::extensions::Extension;
use super::keywords::is_keyword;
use super::lexer::{Class, Token};
use crate::front::stage_layout::Defaults;
use crate::ir::{FunctionId, Parameter, Precision, Stage, Type, Unit, Variable, VariableId};
use crate::limits::{ES_NAME_BYTES, NESTING, TYPE_SIZE};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

/// What a name means in one scope. Only GLSL 1.10 lets it be both a variable and functions.
#[derive(Default)]
pub struct Symbol {
    pub variable: Option<VariableId>,
    pub structure: Option<Type>,
    pub functions: Vec<FunctionId>,
    pub instance: Option<Instance>,
    /// It names an interface block, which keeps it from other uses.
    pub is_block: bool,
}

/// The name through which a block's members are reached.
#[derive(Clone)]
pub struct Instance {
    /// How many indices come before a member.
    pub dimensions: usize,
    pub members: Vec<(Rc<str>, VariableId)>,
}

#[derive(Default)]
struct Scope {
    symbols: HashMap<Rc<str>, Symbol>,
    default_precisions: HashMap<Type, Precision>,
}

/// The function whose body is being read.
pub struct Inside {
    pub result: VariableId,
    pub has_return: bool,
    pub loops: usize,
    pub switches: usize,
    pub branches: usize,
    pub is_main: bool,
}

pub struct Parser {
    pub unit: Unit,
    pub dialect: Dialect,
    /// The text is ours, and declares what the language provides.
    pub is_built_in: bool,
    pub inside: Option<Inside>,
    /// Every function by name and parameter types, whatever scope declared it.
    pub signatures: HashMap<(Rc<str>, Vec<Type>), FunctionId>,
    /// Those that have been declared without a body.
    pub prototypes: HashSet<FunctionId>,
    pub result_precisions: HashMap<FunctionId, Option<Precision>>,
    pub constant_work: usize,
    /// How many comma operators have been read.
    pub sequences: usize,
    pub defaults: Defaults,
    /// Of a geometry shader's inputs or a control shader's outputs, once something has given it.
    pub vertex_array_length: Option<usize>,
    /// The result and the parameters of each.
    pub subroutine_types: HashMap<Arc<str>, (Type, Vec<Parameter>)>,
    /// In words. A member of a storage block is never held whole, so it may be larger than other variables.
    pub largest_type: usize,
    /// See [`Variable::color_route`].
    pub color_route: Option<&'static str>,
    /// For outputs, then for inputs.
    pub redeclared_per_vertex: [bool; 2],
    /// An output of `gl_PerVertex` has been redeclared on its own.
    pub redeclared_per_vertex_member: bool,
    tokens: Vec<Token>,
    next: usize,
    scopes: Vec<Scope>,
    depth: usize,
}

impl Parser {
    pub fn new(stage: Stage, dialect: Dialect) -> Self {
        Self {
            unit: Unit {
                is_es: dialect.is_es(),
                es_version: dialect.es_version,
                ..Unit::new(stage, dialect.version)
            },
            defaults: Defaults::default(),
            vertex_array_length: None,
            subroutine_types: HashMap::new(),
            largest_type: TYPE_SIZE,
            color_route: None,
            redeclared_per_vertex: [false; 2],
            redeclared_per_vertex_member: false,
            dialect,
            is_built_in: true,
            inside: None,
            signatures: HashMap::new(),
            prototypes: HashSet::new(),
            result_precisions: HashMap::new(),
            constant_work: 0,
            sequences: 0,
            tokens: Vec::new(),
            next: 0,
            scopes: vec![Scope::default()],
            depth: 0,
        }
    }

    pub fn translation_unit(&mut self, mut tokens: Vec<Token>) -> Checked {
        let end = tokens.last().map_or(Position::default(), |token| token.at);
        tokens.push(Token::new(Class::End, "", end));
        (self.tokens, self.next) = (tokens, 0);
        let mut start = Vec::new();
        while self.peek().class != Class::End {
            if !self.accept(";") {
                self.declaration(&mut start)?;
            }
        }
        self.unit.start = start;
        Ok(())
    }

    pub fn peek(&self) -> &Token {
        self.peek_past(0)
    }

    pub fn peek_past(&self, count: usize) -> &Token {
        &self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    pub fn at(&self) -> Position {
        self.peek().at
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += 1;
        token
    }

    pub fn accept(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Checked {
        if self.accept(text) { Ok(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Checked<T> {
        self.at().fault(format!("expected {wanted}, not {}", self.peek().quoted()))
    }

    pub fn is_identifier(&self, token: &Token) -> bool {
        token.class == Class::Word && !is_keyword(&token.text, self.dialect)
    }

    pub fn identifier(&mut self) -> Checked<Token> {
        match self.peek() {
            token if self.dialect.is_es_300() && token.text.len() > ES_NAME_BYTES => {
                token.at.fault(format!("a name is longer than {ES_NAME_BYTES} characters"))
            }
            token if self.is_identifier(token) => Ok(self.advance()),
            token if token.class == Class::Word => {
                token.at.fault(format!("{} is a reserved word", token.quoted()))
            }
            _ => self.unexpected("a name"),
        }
    }

    /// Whether names, scopes and qualifiers follow GLSL 1.20, as those of GLSL ES do.
    pub fn has_120(&self) -> bool {
        self.dialect.version >= 120 || self.dialect.is_es()
    }

    /// Our own declarations may use any version's syntax.
    pub fn require_version(&self, version: u32, at: Position, feature: &str) -> Checked {
        if self.is_built_in || self.dialect.version >= version {
            return Ok(());
        }
        match self.dialect.later().find(|later| later.version >= version) {
            Some(later) => at.fault(format!("{feature} needs `#version {later}`")),
            None => at.fault(format!("{feature} needs an extension")),
        }
    }

    pub fn require_desktop(&self, at: Position, feature: &str) -> Checked {
        if self.is_built_in || !self.dialect.is_es() {
            Ok(())
        } else {
            at.fault(format!("GLSL ES does not have {feature}"))
        }
    }

    pub fn require_extension(&self, extension: Extension, at: Position, feature: &str) -> Checked {
        if self.dialect.has(extension) {
            return Ok(());
        }
        match self.dialect.later().find(|later| later.has(extension)) {
            Some(later) => at.fault(format!("{feature} needs `#version {later}`")),
            None if self.dialect.is_es() => at.fault(format!("GLSL ES does not have {feature}")),
            None => at.fault(format!("{feature} needs an extension")),
        }
    }

    /// Fails if `name` would be `known` in a later version, and says which.
    pub fn require_not_later(&self, name: &Token, known: impl Fn(Dialect) -> bool) -> Checked {
        match self.dialect.later().find(|later| known(*later)) {
            Some(later) => name.at.fault(format!("{} needs `#version {later}`", name.quoted())),
            None => Ok(()),
        }
    }

    pub fn hide_per_vertex_member(&mut self, name: &str, instance: Option<&str>) {
        let globals = &mut self.scopes[0].symbols;
        let Some(instance) = instance else { return drop(globals.remove(name)) };
        if let Some(instance) = globals.get_mut(instance).and_then(|symbol| symbol.instance.as_mut()) {
            instance.members.retain(|(member, _)| **member != *name);
        }
    }

    /// Every recursion of the parser passes through here.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.depth >= NESTING {
            return self.at().fault(format!("the source nests more than {NESTING} deep"));
        }
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }

    pub fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.scopes.push(Scope::default());
        parse(self).inspect(|_| drop(self.scopes.pop()))
    }

    pub fn default_precision_of(&self, ty: &Type) -> Option<Precision> {
        self.scopes.iter().rev().find_map(|scope| scope.default_precisions.get(ty)).copied()
    }

    pub fn set_default_precision(&mut self, ty: Type, precision: Precision) {
        self.innermost_scope().default_precisions.insert(ty, precision);
    }

    fn innermost_scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the global scope stays")
    }

    /// The innermost meaning of a name. In GLSL 1.10 one that is not `wanted` hides nothing, unless it is a type.
    pub fn find(&self, name: &str, wanted: fn(&Symbol) -> bool) -> Option<&Symbol> {
        let mut meanings = self.scopes.iter().rev().filter_map(|scope| scope.symbols.get(name));
        meanings.find(|symbol| self.has_120() || symbol.structure.is_some() || wanted(symbol))
    }

    pub fn find_variable(&self, name: &Token) -> Checked<VariableId> {
        match self.find(&name.text, |symbol| symbol.variable.is_some()).map(|symbol| symbol.variable) {
            Some(Some(id)) => Ok(id),
            Some(None) => name.at.fault(format!("{} is not a variable", name.quoted())),
            None => name.at.fault(format!("{} is not declared", name.quoted())),
        }
    }

    pub fn variable_in_this_scope(&self, name: &str) -> Option<VariableId> {
        self.scopes.last()?.symbols.get(name)?.variable
    }

    /// The entry of the innermost scope in which to declare `name`, unless `conflicts` with what it holds.
    pub fn claim(&mut self, name: &Token, conflicts: impl FnOnce(&Symbol) -> bool) -> Checked<&mut Symbol> {
        if name.text.starts_with("gl_") && !self.is_built_in {
            return name.at.fault(format!("{} starts with `gl_`, which is reserved", name.quoted()));
        }
        let symbol = self.innermost_scope().symbols.entry(name.text.clone()).or_default();
        if symbol.structure.is_some() || conflicts(symbol) {
            return name.at.fault(format!("{} is already declared in this scope", name.quoted()));
        }
        Ok(symbol)
    }

    pub fn add_variable(&mut self, variable: Variable) -> VariableId {
        self.unit.variables.push(variable);
        self.unit.variables.len() - 1
    }

    pub fn declare_variable(&mut self, name: &Token, variable: Variable) -> Checked<VariableId> {
        let (id, has_120) = (self.add_variable(variable), self.has_120());
        let conflicts = |old: &Symbol| {
            old.variable.is_some()
                || old.instance.is_some()
                || old.is_block
                || has_120 && !old.functions.is_empty()
        };
        self.claim(name, conflicts)?.variable = Some(id);
        Ok(id)
    }
}
