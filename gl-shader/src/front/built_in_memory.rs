//! The signatures of the functions on atomic counters, buffers and images, and of barriers (sections 8.10 to 8.17 of
//! GLSL 4.50).

use super::built_in_lookups::shapes;
use crate::Stage;
use crate::front::built_in_functions::Signature;
use crate::front::dialect::Dialect;
use crate::front::extensions::Extension;
use crate::front::keywords::has_image;
use crate::ir::{Decoration, Kind, Operation, Sampler, Scalar, Type};
use gl_raster::shader::{Binary, Effect, Event};

/// `name` follows `atomic` or `imageAtomic`.
fn atomic_effect(name: &str, scalar: Scalar) -> Option<Effect> {
    let is_signed = scalar == Scalar::Int;
    Some(Effect::Apply(match name {
        "Add" => Binary::IntAdd,
        "Min" if is_signed => Binary::IntMin,
        "Min" => Binary::UintMin,
        "Max" if is_signed => Binary::IntMax,
        "Max" => Binary::UintMax,
        "And" => Binary::And,
        "Or" => Binary::Or,
        "Xor" => Binary::Xor,
        "Exchange" => return Some(Effect::Exchange),
        "CompSwap" => return Some(Effect::CompareExchange),
        _ => return None,
    }))
}

fn atomic_data(effect: Effect, scalar: Scalar) -> Vec<Type> {
    vec![Type::Vector(scalar, 1); if effect == Effect::CompareExchange { 2 } else { 1 }]
}

/// The parser supplies the amount by which a counter changes.
pub fn atomics(name: &str, dialect: Dialect) -> Vec<Signature> {
    if let Some(action) = name.strip_prefix("Counter") {
        let effect = match action {
            _ if !dialect.has(Extension::Counters) => return Vec::new(),
            "" => Effect::Load,
            "Increment" => Effect::Apply(Binary::IntAdd),
            "Decrement" => Effect::Apply(Binary::IntSubtract),
            _ => return Vec::new(),
        };
        return vec![Signature::new(Kind::Atomic(effect), Type::UINT, [Type::AtomicCounter])];
    }
    let exists = dialect.has(Extension::StorageBuffers) || dialect.has(Extension::Compute);
    let signature = |scalar| {
        let effect = atomic_effect(name, scalar).filter(|_| exists)?;
        let ty = Type::Vector(scalar, 1);
        let mut signature = Signature::new(
            Kind::Atomic(effect),
            ty.clone(),
            [vec![ty], atomic_data(effect, scalar)].concat(),
        );
        signature.parameters[0].is_out = true;
        Some(signature)
    };
    [Scalar::Int, Scalar::Uint].into_iter().filter_map(signature).collect()
}

/// `name` follows `image`.
pub fn images(name: &str, dialect: Dialect) -> Vec<Signature> {
    shapes().filter(|kind| has_image(*kind, dialect)).filter_map(|kind| image(name, kind, dialect)).collect()
}

fn image(name: &str, kind: Sampler, dialect: Dialect) -> Option<Signature> {
    let Sampler { dimensions, scalar, .. } = kind;
    let texel = Type::Vector(scalar, 4);
    // A face and a layer share one coordinate.
    let mut place = vec![Type::Vector(Scalar::Int, dimensions.coordinates().min(3))];
    place.extend(dimensions.is_multisample().then_some(Type::INT));
    let (operation, result, operands) = match name {
        "Load" => (Kind::Image(Effect::Load), texel, place),
        "Store" => (Kind::Image(Effect::Store(4)), Type::Void, [place, vec![texel]].concat()),
        "Size" if dialect.has(Extension::ImageSize) => {
            (Kind::Image(Effect::Size), Type::Vector(Scalar::Int, dimensions.sides()), Vec::new())
        }
        "Samples" if dialect.has(Extension::ImageSamples) && dimensions.is_multisample() => {
            (Kind::Operation(Operation::Samples), Type::INT, Vec::new())
        }
        _ => {
            let effect = atomic_effect(name.strip_prefix("Atomic")?, scalar)?;
            let takes_scalar =
                scalar != Scalar::Float || effect == Effect::Exchange && dialect.has(Extension::FromEs310);
            if !takes_scalar || !dialect.has(Extension::ImageAtomics) {
                return None;
            }
            (Kind::Image(effect), Type::Vector(scalar, 1), [place, atomic_data(effect, scalar)].concat())
        }
    };
    let only_asks = operands.is_empty();
    let mut signature = Signature::new(operation, result, [vec![Type::Image(kind)], operands].concat());
    signature.parameters[0].decoration = Decoration {
        is_read_only: only_asks || name == "Load",
        is_write_only: only_asks || name == "Store",
        is_coherent: true,
        is_volatile: true,
        ..Decoration::default()
    };
    Some(signature)
}

/// Every access reaches memory in the order of the code, so a memory barrier has nothing to do.
pub fn barrier(name: &str, stage: Stage, dialect: Dialect) -> Option<Signature> {
    let exists = match name {
        "barrier" => matches!(stage, Stage::Control | Stage::Compute),
        "memoryBarrier" => {
            dialect.has(Extension::Images) || dialect.has(Extension::StorageBuffers) || dialect.version >= 400
        }
        "memoryBarrierAtomicCounter" | "memoryBarrierBuffer" | "memoryBarrierImage" => {
            dialect.has(Extension::Compute)
        }
        "memoryBarrierShared" | "groupMemoryBarrier" => stage == Stage::Compute,
        _ => false,
    };
    let kind = if name == "barrier" { Kind::Event(Event::Barrier) } else { Kind::Sequence };
    exists.then(|| Signature::new(kind, Type::Void, []))
}
