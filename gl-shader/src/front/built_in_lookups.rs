//! The signatures of the texture functions, whose names spell out what they take (section 8.7).

use super::built_in_functions::Signature;
use super::dialect::Dialect;
use super::extensions::Extension;
use super::keywords::{dimensions_named, has_sampler};
use crate::ir::{Detail, Dimensions, Kind, Lookup, Operation, Sampler, Scalar, Stage, Type};
use gl_raster::shader::LookupOperation;

/// What the suffixes of a filtering function's name ask for.
#[derive(Clone, Copy)]
struct Form {
    is_projective: bool,
    /// `Implicit` stands for `Biased` too.
    detail: Detail,
    has_offset: bool,
}

fn strip(name: &mut &str, suffix: &str) -> bool {
    let rest = name.strip_suffix(suffix);
    *name = rest.unwrap_or(name);
    rest.is_some()
}

/// Whether or not they exist.
pub fn shapes() -> impl Iterator<Item = Sampler> {
    let kinds = [(Scalar::Float, false), (Scalar::Float, true), (Scalar::Int, false), (Scalar::Uint, false)];
    let of_shape =
        move |dimensions| kinds.map(|(scalar, is_shadow)| Sampler { dimensions, is_shadow, scalar });
    Dimensions::ALL.into_iter().flat_map(of_shape)
}

fn samplers(dialect: Dialect) -> impl Iterator<Item = Sampler> {
    shapes().filter(move |sampler| has_sampler(*sampler, dialect))
}

pub fn lookups(mut name: &str, stage: Stage, dialect: Dialect) -> Vec<Signature> {
    let has_130 = dialect.version >= 130;
    match name {
        "textureSize" if has_130 => return samplers(dialect).map(size).collect(),
        "textureQueryLevels" if dialect.has(Extension::QueryLevels) => {
            return samplers(dialect).filter_map(levels).collect();
        }
        "textureQueryLod" | "textureQueryLOD"
            if stage == Stage::Fragment && dialect.has(Extension::QueryLod) =>
        {
            return samplers(dialect).filter_map(level_of_detail).collect();
        }
        "textureSamples" if dialect.has(Extension::ImageSamples) => {
            let signature = |sampler| {
                Signature::new(Kind::Operation(Operation::Samples), Type::INT, [Type::Sampler(sampler)])
            };
            return samplers(dialect)
                .filter(|sampler| sampler.dimensions.is_multisample())
                .map(signature)
                .collect();
        }
        "textureGather" | "textureGatherOffset" | "textureGatherOffsets"
            if dialect.has(Extension::Gather) =>
        {
            return samplers(dialect).flat_map(|sampler| gathers(name, sampler, dialect)).collect();
        }
        "texelFetch" if has_130 => {
            return samplers(dialect).filter_map(|sampler| fetch(sampler, false)).collect();
        }
        "texelFetchOffset" if has_130 => {
            return samplers(dialect).filter_map(|sampler| fetch(sampler, true)).collect();
        }
        _ => {}
    }
    let has_offset = strip(&mut name, "Offset");
    let is_from_extension = match dialect.is_es() {
        true => strip(&mut name, "EXT"),
        false => name.ends_with("GradARB") && strip(&mut name, "ARB"),
    };
    let detail = match () {
        () if strip(&mut name, "Grad") => Detail::Gradients,
        () if strip(&mut name, "Lod") => Detail::Explicit,
        () => Detail::Implicit,
    };
    let form = Form { is_projective: strip(&mut name, "Proj"), detail, has_offset };

    // The extension brings these names to any version.
    if name == "texture" && (has_130 || dialect.has(Extension::CubeArray)) && !is_from_extension {
        let result = |sampler: Sampler| Type::Vector(sampler.scalar, if sampler.is_shadow { 1 } else { 4 });
        return samplers(dialect)
            .filter(|sampler| has_130 || sampler.dimensions == Dimensions::CubeArray)
            .flat_map(|sampler| filters(sampler, form, result(sampler), stage))
            .collect();
    }
    let is_extended = dialect.has(Extension::TextureLod);
    let exists = match detail {
        _ if has_offset || dialect.is_es_300() => false,
        _ if dialect.is_es() && is_from_extension => is_extended && detail != Detail::Implicit,
        Detail::Explicit if dialect.is_es() => stage == Stage::Vertex,
        Detail::Gradients => is_from_extension && is_extended,
        Detail::Explicit => is_extended || has_130 || stage == Stage::Vertex,
        _ => true,
    };
    if !exists {
        return Vec::new();
    }
    let Some(sampler) = named_sampler(name, dialect) else { return Vec::new() };
    let mut signatures = filters(sampler, form, Type::floats(4), stage);
    if name == "texture2D" && dialect.has(Extension::ExternalImage) && !is_from_extension {
        signatures.extend(filters(
            Sampler { dimensions: Dimensions::External, ..sampler },
            form,
            Type::floats(4),
            stage,
        ));
    }
    signatures
}

/// The sampler that an older function, such as `shadow2D`, is named for.
fn named_sampler(name: &str, dialect: Dialect) -> Option<Sampler> {
    let shadow = name.strip_prefix("shadow");
    let dimensions = dimensions_named(shadow.or(name.strip_prefix("texture"))?)?;
    let sampler = Sampler { dimensions, is_shadow: shadow.is_some(), scalar: Scalar::Float };
    let has_function = match dimensions {
        Dimensions::OneArray | Dimensions::TwoArray => dialect.has(Extension::TextureArray),
        Dimensions::Cube => !sampler.is_shadow,
        Dimensions::External | Dimensions::CubeArray => false,
        _ => true,
    };
    (has_function && has_sampler(sampler, dialect)).then_some(sampler)
}

fn filters(sampler: Sampler, form: Form, result: Type, stage: Stage) -> Vec<Signature> {
    let Sampler { dimensions, is_shadow, .. } = sampler;
    let is_cube = dimensions.is_cube();
    let is_shadow_array = is_shadow && matches!(dimensions, Dimensions::TwoArray | Dimensions::CubeArray);
    let has_reference_apart = sampler.coordinates() > 4;
    let is_lacking = !dimensions.is_filtered()
        || form.is_projective && (is_cube || dimensions.is_array())
        || form.has_offset && is_cube
        || has_reference_apart && form.detail != Detail::Implicit
        || form.detail == Detail::Explicit
            && (!dimensions.has_mipmaps() || is_shadow_array || is_shadow && is_cube);
    if is_lacking {
        return Vec::new();
    }

    let mut details = vec![form.detail];
    if form.detail == Detail::Implicit
        && stage == Stage::Fragment
        && dimensions.has_mipmaps()
        && !is_shadow_array
    {
        details.push(Detail::Biased);
    }
    let sizes = match sampler.coordinates() {
        least @ ..3 if form.is_projective => vec![least + 1, 4],
        _ if form.is_projective => vec![4],
        least => vec![least],
    };
    let signature = |detail: Detail, size: usize| {
        let mut types = vec![Type::Sampler(sampler), Type::floats(size.min(4))];
        types.extend(has_reference_apart.then_some(Type::FLOAT));
        match detail {
            Detail::Explicit => types.push(Type::FLOAT),
            Detail::Gradients => {
                types.extend([Type::floats(dimensions.axes()), Type::floats(dimensions.axes())])
            }
            Detail::Implicit | Detail::Biased => {}
        }
        let constant_place = form.has_offset.then_some(types.len());
        types.extend(constant_place.map(|_| Type::Vector(Scalar::Int, dimensions.axes())));
        types.extend((detail == Detail::Biased).then_some(Type::FLOAT));
        let lookup =
            Lookup { is_projective: form.is_projective, ..Lookup::new(LookupOperation::Filter, detail) };
        Signature { constant_place, ..Signature::new(Kind::Texture(lookup), result.clone(), types) }
    };
    details.iter().flat_map(|detail| sizes.iter().map(|size| signature(*detail, *size))).collect()
}

fn unfiltered(operation: LookupOperation) -> Kind {
    Kind::Texture(Lookup::new(operation, Detail::Explicit))
}

fn levels(sampler: Sampler) -> Option<Signature> {
    let lookup = Lookup { first_channel: 3, ..Lookup::new(LookupOperation::Size, Detail::Explicit) };
    sampler
        .dimensions
        .has_mipmaps()
        .then(|| Signature::new(Kind::Texture(lookup), Type::INT, [Type::Sampler(sampler)]))
}

fn level_of_detail(sampler: Sampler) -> Option<Signature> {
    let kind = Kind::Texture(Lookup::new(LookupOperation::LevelOfDetail, Detail::Implicit));
    let types = [Type::Sampler(sampler), Type::floats(sampler.dimensions.axes())];
    sampler.dimensions.has_mipmaps().then(|| Signature::new(kind, Type::floats(2), types))
}

fn gathers(name: &str, sampler: Sampler, dialect: Dialect) -> Vec<Signature> {
    let Sampler { dimensions, is_shadow, scalar } = sampler;
    let offset = Type::Vector(Scalar::Int, 2);
    let has_components = dialect.has(Extension::GatherComponents);
    let has_shape = match dimensions {
        Dimensions::Two | Dimensions::TwoArray | Dimensions::Cube | Dimensions::CubeArray => {
            has_components || !is_shadow
        }
        other => other == Dimensions::Rectangle && has_components,
    };
    let mut types = vec![Type::Sampler(sampler), Type::floats(dimensions.coordinates())];
    types.extend(is_shadow.then_some(Type::FLOAT));
    match name {
        _ if !has_shape => return Vec::new(),
        "textureGather" => {}
        _ if dimensions.is_cube() => return Vec::new(),
        "textureGatherOffset" => types.push(offset),
        _ if dialect.has(Extension::Shader5) => types.push(offset.in_arrays(&[4])),
        _ => return Vec::new(),
    }
    let signature = |types: Vec<Type>| {
        Signature::new(unfiltered(LookupOperation::Gather(0)), Type::Vector(scalar, 4), types)
    };
    let with_component =
        Signature { constant_place: Some(types.len()), ..signature([&types[..], &[Type::INT]].concat()) };
    [signature(types)].into_iter().chain((has_components && !is_shadow).then_some(with_component)).collect()
}

fn size(sampler: Sampler) -> Signature {
    let dimensions = sampler.dimensions;
    let sides = dimensions.sides();
    let types = [Type::Sampler(sampler)].into_iter().chain(dimensions.has_mipmaps().then_some(Type::INT));
    Signature::new(unfiltered(LookupOperation::Size), Type::Vector(Scalar::Int, sides), types)
}

/// After the coordinates comes a level or a sample, if the texture has those.
fn fetch(sampler: Sampler, has_offset: bool) -> Option<Signature> {
    let dimensions = sampler.dimensions;
    if sampler.is_shadow || dimensions.is_cube() || has_offset && !dimensions.is_filtered() {
        return None;
    }
    let mut types = vec![Type::Sampler(sampler), Type::Vector(Scalar::Int, dimensions.coordinates())];
    types.extend((dimensions.has_mipmaps() || dimensions.is_multisample()).then_some(Type::INT));
    let constant_place = has_offset.then_some(types.len());
    types.extend(constant_place.map(|_| Type::Vector(Scalar::Int, dimensions.axes())));
    let result = Type::Vector(sampler.scalar, 4);
    Some(Signature { constant_place, ..Signature::new(unfiltered(LookupOperation::Fetch), result, types) })
}
