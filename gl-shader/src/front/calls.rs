//! Calls: choosing among overloads (section 6.1), and constructors (section 5.4).

use super::built_in_functions::{Signature, overloads};
use super::declarations::initialization;
use super::diagnostic::{Checked, Position};
use super::dialect::Dialect;
use super::lexer::{Class, Token};
use super::operators::unfolded;
use super::parser::Parser;
use crate::front::extensions::Extension;
use crate::ir::{
    Decoration, Expression, Kind, Lookup, Operation, Parameter, Scalar, Stage, Storage, Type, Variable,
    VariableId,
};
use crate::limits::{GATHER_OFFSETS, TEXEL_OFFSETS, VERTEX_STREAMS};
use gl_raster::shader::{Binary, Effect, Event, LookupOperation, Unary};
use std::sync::Arc;

impl Parser {
    /// Before desktop GLSL 1.30, a shader's own declaration of a name hides every built-in function that has it.
    fn candidates(&self, name: &Token) -> Vec<Signature> {
        let Some(symbol) = self.find(&name.text, |symbol| !symbol.functions.is_empty()) else {
            return overloads(&name.text, self.unit.stage, self.dialect);
        };
        let signature = |id: &usize| {
            let function = &self.unit.functions[*id];
            Signature {
                kind: Kind::Call(*id),
                result: function.result.clone(),
                parameters: function.parameters.clone(),
                constant_place: None,
            }
        };
        let mut signatures: Vec<_> = symbol.functions.iter().map(signature).collect();
        if (self.dialect.version >= 130 || self.dialect.is_es()) && !signatures.is_empty() {
            let mut built_in = overloads(&name.text, self.unit.stage, self.dialect);
            built_in.retain(|found| signatures.iter().all(|own| own.parameters != found.parameters));
            signatures.append(&mut built_in);
        }
        signatures
    }

    pub fn call(&mut self, name: &Token, arguments: Vec<Expression>) -> Checked<Expression> {
        let (at, candidates) = (name.at, self.candidates(name));
        if candidates.is_empty() {
            if name.is("ftransform")
                && arguments.is_empty()
                && self.unit.stage == Stage::Vertex
                && self.dialect.has_compatibility
            {
                let mut variable = |name| self.variable(&Token::new(Class::Word, name, at));
                let operands = vec![variable("gl_ModelViewProjectionMatrix")?, variable("gl_Vertex")?];
                return self.build(Kind::Operation(Operation::Product), Type::floats(4), operands, at);
            }
            self.require_not_later(name, |dialect| {
                !overloads(&name.text, self.unit.stage, dialect).is_empty()
                    || super::keywords::built_in_type(&name.text, dialect).is_some()
            })?;
            let is_older = !overloads(&name.text, self.unit.stage, Dialect::desktop(110)).is_empty();
            if is_older && name.text.starts_with("texture") && self.dialect.is_es_300() {
                return at.fault(format!("GLSL ES 3.00 has `texture` and its kin, not {}", name.quoted()));
            }
            return at.fault(format!("no function {} is declared here", name.quoted()));
        }
        self.call_among(name, candidates, arguments)
    }

    pub fn call_among(
        &mut self,
        name: &Token,
        mut candidates: Vec<Signature>,
        arguments: Vec<Expression>,
    ) -> Checked<Expression> {
        let at = name.at;
        let fits = |(parameter, argument): (&Parameter, &Expression)| {
            (!parameter.is_in || self.converts(&argument.ty, &parameter.ty))
                && (!parameter.is_out || self.converts(&parameter.ty, &argument.ty))
        };
        candidates.retain(|found| {
            found.parameters.len() == arguments.len() && found.parameters.iter().zip(&arguments).all(fits)
        });
        let types = || arguments.iter().map(|argument| &argument.ty);
        let exact = candidates
            .iter()
            .position(|found| found.parameters.iter().map(|parameter| &parameter.ty).eq(types()));
        let ranks = self.dialect.has(Extension::DesktopShader5) || self.dialect.has(Extension::Doubles);
        let is_best = |&place: &usize| {
            let mut others = candidates.iter().enumerate().filter(|(other, _)| *other != place);
            others.all(|(_, other)| ranks && is_better(&candidates[place], other, &arguments))
        };
        let Some(chosen) = exact.or_else(|| (0..candidates.len()).find(is_best)) else {
            let types: Vec<_> = types().map(Type::to_string).collect();
            let count = if candidates.is_empty() { "no" } else { "more than one" };
            return at.fault(format!("{count} function {} takes ({})", name.quoted(), types.join(", ")));
        };
        let Signature { mut kind, result, parameters, constant_place } = candidates.swap_remove(chosen);
        for (parameter, argument) in parameters.iter().zip(&arguments) {
            self.check_image_argument(parameter, argument, at)?;
        }
        let operands = parameters.iter().zip(arguments).map(|(parameter, argument)| match parameter.is_out {
            true => self.note_write(&argument, at).map(|()| argument),
            false => self.convert(argument, &parameter.ty, at),
        });
        let mut operands: Vec<_> = operands.collect::<Checked<_>>()?;
        if let Some(place) = constant_place {
            take_constant(&mut kind, &operands.remove(place), at)?;
        }
        match kind {
            Kind::Operation(operation) if parameters.iter().any(|parameter| parameter.is_out) => {
                return self.with_outputs(operation, result, operands, at);
            }
            Kind::Atomic(effect) => return self.atomic(effect, result, operands, at),
            Kind::Interpolate => self.note_interpolation(&operands[0], at)?,
            Kind::Event(Event::Barrier) if self.unit.stage == Stage::Control => self.check_barrier(at)?,
            Kind::Texture(lookup) if matches!(lookup.operation, LookupOperation::Gather(_)) => {
                self.check_gather(&operands, at)?
            }
            Kind::Sequence | Kind::CallSubroutine => return unfolded(kind, result, operands, at),
            _ => {}
        }
        // In GLSL 1.10 no call is a constant expression.
        if self.has_120() {
            self.build(kind, result, operands, at)
        } else {
            unfolded(kind, result, operands, at)
        }
    }

    /// An image cannot lose a memory qualifier.
    fn check_image_argument(&self, parameter: &Parameter, argument: &Expression, at: Position) -> Checked {
        let Some(id) = argument.root().filter(|_| matches!(argument.ty.innermost(), Type::Image(_))) else {
            return Ok(());
        };
        let flags = |of: Decoration| [of.is_read_only, of.is_write_only, of.is_coherent, of.is_volatile];
        let mut pairs =
            flags(self.unit.variables[id].decoration).into_iter().zip(flags(parameter.decoration));
        at.require(
            pairs.all(|(given, kept)| kept || !given),
            "the image's memory qualifiers do not allow this call",
        )
    }

    fn check_barrier(&self, at: Position) -> Checked {
        let is_plain = self.inside.as_ref().is_some_and(|inside| {
            inside.is_main && !inside.has_return && inside.loops + inside.switches + inside.branches == 0
        });
        at.require(is_plain, "a control shader calls `barrier` only in `main`, outside all flow control")
    }

    fn check_gather(&self, operands: &[Expression], at: Position) -> Checked {
        let Some(offset) = operands.last().filter(|last| last.ty.holds(&[Scalar::Int])) else {
            return Ok(());
        };
        match offset.as_constant() {
            Some(words) => at.require(
                words.iter().all(|word| GATHER_OFFSETS.contains(&word.cast_signed())),
                "a gather's offset is too large",
            ),
            None if offset.ty.is_array() => at.fault("a gather's four offsets must be constant"),
            None => self.require_extension(Extension::Shader5, at, "an offset that is not constant"),
        }
    }

    fn note_interpolation(&mut self, input: &Expression, at: Position) -> Checked {
        let is_input = |id: &VariableId| self.unit.variables[*id].storage == Storage::Input;
        let Some(id) = input.root().filter(is_input) else {
            return at.fault("only an input can be interpolated");
        };
        let may_swizzle = self.dialect.version >= 440;
        at.require(
            may_swizzle || !matches!(input.kind, Kind::Swizzle(_)),
            "a swizzle of an input cannot be interpolated",
        )?;
        if matches!(input.kind, Kind::Field(_)) {
            self.require_desktop(at, "interpolation of a structure's field")?;
        }
        self.unit.variables[id].is_interpolated_anew = true;
        Ok(())
    }

    fn atomic(
        &mut self,
        effect: Effect,
        result: Type,
        mut operands: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        let one = || Expression::constant(Type::UINT, [1]);
        if operands[0].ty != Type::AtomicCounter {
            let storage = operands[0].root().map(|id| self.unit.variables[id].storage);
            at.require(
                matches!(storage, Some(Storage::Buffer | Storage::Shared)),
                "an atomic function needs a buffer or shared variable",
            )?;
            return self.build(Kind::Atomic(effect), result, operands, at);
        }
        operands.push(one());
        let before = unfolded(Kind::Atomic(effect), result, operands, at)?;
        // A decrement gives the value from after it.
        match effect {
            Effect::Apply(Binary::IntSubtract) => unfolded(
                Kind::Operation(Operation::Binary(Binary::Subtract)),
                Type::UINT,
                vec![before, one()],
                at,
            ),
            _ => Ok(before),
        }
    }

    /// A built-in function with outputs. Its inputs are evaluated once, and each result is an operation on them.
    fn with_outputs(
        &mut self,
        operation: Operation,
        result: Type,
        mut operands: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        let (returned, written): (_, &[_]) = match operation {
            Operation::SignedFraction => (Some(operation), &[Operation::Unary(Unary::Truncate)]),
            Operation::Significand => (Some(operation), &[Operation::Exponent]),
            Operation::Carry => (Some(Operation::Binary(Binary::Add)), &[Operation::Carry]),
            Operation::Borrow => (Some(Operation::Binary(Binary::Subtract)), &[Operation::Borrow]),
            _ => (None, &[Operation::MultiplyHigh, Operation::Binary(Binary::Multiply)]),
        };
        let targets = operands.split_off(operands.len() - written.len());
        let storage = if self.inside.is_some() { Storage::Local } else { Storage::Global };
        let (mut steps, mut inputs) = (Vec::new(), Vec::new());
        for (place, input) in operands.into_iter().enumerate() {
            let id = self.add_variable(Variable::new(
                &format!("{} argument {place}", input.ty),
                input.ty.clone(),
                storage,
            ));
            inputs.push(Expression::variable(id, input.ty.clone()));
            steps.push(initialization(id, input));
        }
        let assign = Token::new(Class::Symbol, "=", at);
        for (target, operation) in targets.into_iter().zip(written) {
            let ty = if *operation == Operation::Exponent {
                inputs[0].ty.with_scalar(Scalar::Int)
            } else {
                inputs[0].ty.clone()
            };
            steps.push(self.assign(
                &assign,
                target,
                Expression::new(Kind::Operation(*operation), ty, inputs.clone()),
            )?);
        }
        let last =
            returned.map_or((Kind::Sequence, Vec::new()), |operation| (Kind::Operation(operation), inputs));
        steps.push(Expression::new(last.0, result.clone(), last.1));
        unfolded(Kind::Sequence, result, steps, at)
    }

    pub fn construct(
        &mut self,
        mut ty: Type,
        mut arguments: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        at.require(ty != Type::Void && !ty.has_sampler(), &format!("`{ty}` has no constructor"))?;
        at.require(!arguments.is_empty(), "a constructor needs arguments")?;
        if let Type::Array(element, length) = &ty {
            let first = &arguments[0].ty;
            let element =
                if element.can_become(first) { Arc::new(first.clone()) } else { Arc::clone(element) };
            let length = if *length == 0 { arguments.len() } else { *length };
            ty = self.within_limits(Type::Array(element, length))?;
            at.require(ty.size() > 0, "the arguments do not give the elements a length")?;
        }
        let parts: Vec<&Type> = match &ty {
            Type::Array(element, length) => vec![element; *length],
            Type::Struct(definition) => definition.fields.iter().map(|(_, ty)| ty).collect(),
            _ => self.check_components(&ty, &arguments, at).map(|()| Vec::new())?,
        };
        if !parts.is_empty() {
            at.require(parts.len() == arguments.len(), &format!("`{ty}` takes {} arguments", parts.len()))?;
            let converted =
                arguments.into_iter().zip(parts).map(|(argument, part)| self.convert(argument, part, at));
            arguments = converted.collect::<Checked<_>>()?;
        }
        self.build(Kind::Operation(Operation::Construct), ty, arguments, at)
    }

    fn check_components(&self, ty: &Type, arguments: &[Expression], at: Position) -> Checked {
        let is_matrix = |ty: &Type| matches!(ty, Type::Matrix { .. });
        if let Some(argument) = arguments.iter().find(|argument| argument.ty.scalar().is_none()) {
            return at.fault(format!("`{ty}` cannot be made from `{}`", argument.ty));
        }
        if is_matrix(ty) && arguments.iter().any(|argument| is_matrix(&argument.ty)) {
            if !self.dialect.is_es() {
                self.require_version(120, at, "making a matrix from a matrix")?;
            }
            return at.require(arguments.len() == 1, "a matrix must be a matrix constructor's only argument");
        }
        let total: usize = arguments.iter().map(|argument| argument.ty.components()).sum();
        let last = arguments.last().map_or(0, |argument| argument.ty.components());
        at.require(total == 1 || total >= ty.components(), &format!("too few components for `{ty}`"))?;
        at.require(total - last < ty.components(), &format!("too many arguments for `{ty}`"))
    }
}

/// Whether converting `from` to `first` is preferred to converting it to `second` (section 6.1 of GLSL 4.00).
fn converts_better(from: &Type, first: &Type, second: &Type) -> bool {
    let is_float_over_double =
        (first.scalar(), second.scalar()) == (Some(Scalar::Float), Some(Scalar::Double));
    first != second && (from == first || from != second && is_float_over_double)
}

fn is_better(first: &Signature, second: &Signature, arguments: &[Expression]) -> bool {
    let wins_once = |first: &Signature, second: &Signature| {
        let mut parameters = arguments.iter().zip(&first.parameters).zip(&second.parameters);
        parameters.any(|((argument, first), second)| converts_better(&argument.ty, &first.ty, &second.ty))
    };
    wins_once(first, second) && !wins_once(second, first)
}

/// Moves an argument that must be constant into the operation itself.
fn take_constant(kind: &mut Kind, argument: &Expression, at: Position) -> Checked {
    let Some(words) = argument.as_constant() else {
        return at.fault("an offset, a component or a stream must be a constant");
    };
    let below = |limit: usize, cause| at.require((words[0] as usize) < limit, cause).map(|()| words[0] as u8);
    match kind {
        Kind::Texture(Lookup { operation: LookupOperation::Gather(component), .. }) => {
            *component = below(4, "a texel has four components")?
        }
        Kind::Texture(lookup) => lookup.offset = texel_offset(words, at)?,
        Kind::Event(Event::EmitVertex { stream } | Event::EndPrimitive { stream }) => {
            *stream = below(VERTEX_STREAMS, "there is no such stream")?
        }
        _ => {}
    }
    Ok(())
}

fn texel_offset(words: &[u32], at: Position) -> Checked<[i8; 3]> {
    let mut offset = [0; 3];
    for (texels, word) in offset.iter_mut().zip(words.iter()) {
        let range =
            format!("a texel offset must be from {} to {}", TEXEL_OFFSETS.start(), TEXEL_OFFSETS.end());
        at.require(TEXEL_OFFSETS.contains(&word.cast_signed()), &range)?;
        *texels = *word as i8;
    }
    Ok(offset)
}
