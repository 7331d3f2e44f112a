//! The names that an assembly program declares, and the registers that its instructions read and write.

use super::{Checked, MOST, Translator};

const KEYWORDS: [&str; 11] =
    ["ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result", "state", "texture"];

/// Of an offset from an address register.
const LARGEST_OFFSET: usize = 1024;

/// Each holds an expression of GLSL.
#[derive(Clone)]
pub enum Symbol {
    Temporary(String),
    Address(String),
    /// An attribute, or one parameter.
    Input(String),
    Result(String),
    /// With the variable that holds it, for the sake of relative addresses.
    Array(String, std::rc::Rc<[String]>),
}

impl<'a> Translator<'a> {
    /// Says whether the next statement was one.
    pub(super) fn declaration(&mut self) -> Checked<bool> {
        let keyword = self.tokens.peek();
        if !(["ALIAS", "ATTRIB", "OUTPUT", "PARAM", "TEMP"].contains(&keyword)
            || keyword == "ADDRESS" && self.is_vertex())
        {
            return Ok(false);
        }
        self.tokens.advance();
        loop {
            let name = self.new_name()?;
            let symbol = self.symbol(keyword)?;
            self.symbols.insert(name, symbol);
            if !matches!(keyword, "TEMP" | "ADDRESS") || !self.tokens.accept(",") {
                return Ok(true);
            }
        }
    }

    fn new_name(&mut self) -> Checked<&'a str> {
        let name = self.tokens.peek();
        let of_stage =
            if self.is_vertex() { ["vertex", "ADDRESS"].contains(&name) } else { name == "fragment" };
        let is_reserved = KEYWORDS.contains(&name) || of_stage || self.is_opcode(name);
        let is_name = name.starts_with(|letter: char| letter.is_ascii_alphabetic() || "_$".contains(letter));
        self.tokens.require(is_name && !is_reserved, "expected a name that is not reserved")?;
        self.tokens.require(!self.symbols.contains_key(name), "the name is already declared")?;
        Ok(self.tokens.advance())
    }

    fn symbol(&mut self, keyword: &str) -> Checked<Symbol> {
        let variable = format!("register{}", self.symbols.len());
        Ok(match keyword {
            "TEMP" => {
                self.counts.temporaries += 1;
                self.body += &format!("vec4 {variable};");
                Symbol::Temporary(variable)
            }
            "ADDRESS" => {
                self.counts.addresses += 1;
                self.body += &format!("int {variable};");
                Symbol::Address(variable)
            }
            "PARAM" if self.tokens.accept("[") => self.array(variable)?,
            _ => {
                self.tokens.expect("=")?;
                match keyword {
                    "ALIAS" => self.declared()?,
                    "ATTRIB" => Symbol::Input(self.input()?),
                    "OUTPUT" => Symbol::Result(self.result()?),
                    _ => {
                        self.counts.parameters += 1;
                        Symbol::Input(self.parameters(false)?.concat())
                    }
                }
            }
        })
    }

    fn array(&mut self, variable: String) -> Checked<Symbol> {
        let length = (self.tokens.peek() != "]")
            .then(|| self.tokens.integer_below(MOST.parameters + 1))
            .transpose()?;
        ["]", "=", "{"].into_iter().try_for_each(|symbol| self.tokens.expect(symbol))?;
        let mut elements = self.parameters(true)?;
        while elements.len() <= MOST.parameters && self.tokens.accept(",") {
            elements.extend(self.parameters(true)?);
        }
        self.tokens.require(
            length.is_none_or(|length| length == elements.len()),
            "the array has another length than it declares",
        )?;
        self.tokens.expect("}")?;
        self.counts.parameters += elements.len();
        self.body += &format!("vec4 {variable}[] = vec4[]({});", elements.join(", "));
        Ok(Symbol::Array(variable, elements.into()))
    }

    fn declared(&mut self) -> Checked<Symbol> {
        let symbol = self.symbols.get(self.tokens.peek()).cloned();
        symbol
            .map_or_else(|| self.tokens.fault("the name is not declared"), Ok)
            .inspect(|_| _ = self.tokens.advance())
    }

    /// With its one component.
    pub(super) fn address(&mut self) -> Checked<String> {
        let Symbol::Address(variable) = self.declared()? else {
            return self.tokens.fault("expected an address register");
        };
        self.tokens.field(&["x"]).map(|_| variable)
    }

    pub(super) fn source_register(&mut self) -> Checked<String> {
        match self.tokens.peek() {
            word if word == if self.is_vertex() { "vertex" } else { "fragment" } => self.input(),
            word if ["program", "state", "{"].contains(&word) || self.tokens.starts_number() => {
                Ok(self.parameters(false)?.concat())
            }
            _ => match self.declared()? {
                Symbol::Temporary(vector) | Symbol::Input(vector) => Ok(vector),
                Symbol::Array(variable, elements) => self.element(&variable, &elements),
                _ => self.tokens.fault("a result or an address cannot be read"),
            },
        }
    }

    fn element(&mut self, variable: &str, elements: &[String]) -> Checked<String> {
        self.tokens.expect("[")?;
        let element = if self.tokens.starts_number() {
            elements[self.tokens.integer_below(elements.len())?].clone()
        } else {
            let address = self.address()?;
            let offset = match self.tokens.peek() {
                "+" | "-" => {
                    format!("{}{}", self.tokens.advance(), self.tokens.integer_below(LARGEST_OFFSET + 1)?)
                }
                _ => String::new(),
            };
            format!("{variable}[{address}{offset}]")
        };
        self.tokens.expect("]").map(|()| element)
    }

    pub(super) fn destination_register(&mut self) -> Checked<String> {
        let symbol =
            if self.tokens.peek() == "result" { Symbol::Result(self.result()?) } else { self.declared()? };
        let result = match symbol {
            Symbol::Temporary(vector) => return Ok(vector),
            Symbol::Result(result) => result,
            _ => return self.tokens.fault("only a temporary or a result can be written"),
        };
        let is_fixed = result == "gl_Position" && self.options.contains("ARB_position_invariant");
        self.tokens.require(!is_fixed, "a program with an invariant position cannot write it")?;
        let place = self.results.iter().position(|known| *known == result).unwrap_or(self.results.len());
        self.results.extend((place == self.results.len()).then_some(result));
        Ok(format!("result{place}"))
    }
}
