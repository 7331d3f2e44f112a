//! The lighting equation (sections 2.14.1 and 2.14.5).

use super::Fetcher;
use crate::raster::pass::Plan;
use crate::resource::state::{Light, Lighting, Material, MaterialValue};
use crate::simd::{F, Isa, Lanes, V3, V4, math, simd};
use glam::{Vec3, Vec4};

/// A group of vertices. The normal is in eye space.
#[derive(Clone, Copy)]
pub struct Surface<S: Isa> {
    pub object: V4<S>,
    pub eye: V4<S>,
    pub normal: V3<S>,
}

pub fn depends_on_position(lighting: &Lighting) -> bool {
    lighting.local_viewer || lighting.lights.iter().any(|light| light.position.w != 0.0)
}

/// Section 2.14.6: a colour is clamped, and an index keeps the bits that the target has.
#[inline(always)]
pub fn clamp_color<S: Isa>(plan: &Plan, mut color: V4<S>) -> V4<S> {
    if !plan.color_index {
        return if plan.vertex.keeps_color_range { color } else { color.saturate() };
    }
    color.0[0] = ((color.0[0] / 256.0).fract() * 256.0).clamp(0.0, 256.0);
    color
}

/// The light that reaches a group of vertices, before the material's colours multiply it.
struct Received<S: Isa> {
    ambient: V3<S>,
    diffuse: V3<S>,
    specular: V3<S>,
}

/// The unit vector towards `light`, and the share of it that attenuation and the spotlight leave.
#[inline(always)]
fn incidence<S: Isa>(s: S, light: &Light, point: V3<S>) -> (V3<S>, F<S>) {
    let (towards, mut share) = if light.position.w == 0.0 {
        (V3::splat(s, light.position.truncate().normalize_or_zero()), F::splat(s, 1.0))
    } else {
        let offset = V3::splat(s, light.position.truncate() / light.position.w) - point;
        let (squared, [constant, linear, quadratic]) =
            (offset.dot(offset).max(f32::MIN_POSITIVE), light.attenuation);
        (
            offset.scale(squared.sqrt().recip()),
            (squared.sqrt() * linear + squared * quadratic + constant).recip(),
        )
    };
    if light.spot_cutoff != 180.0 {
        let cosine = -towards.dot(V3::splat(s, light.spot_direction.normalize_or_zero()));
        let spot = math::pow(cosine.max(0.0), F::splat(s, light.spot_exponent));
        share = (share * spot).replace(!cosine.ge(libm::cosf(light.spot_cutoff.to_radians())), 0.0);
    }
    (towards, share)
}

#[inline(always)]
fn receive<S: Isa>(
    s: S,
    lighting: &Lighting,
    eye: V4<S>,
    normal: V3<S>,
    shininess: Option<F<S>>,
) -> Received<S> {
    let none = V3::splat(s, Vec3::ZERO);
    let mut sum =
        Received { ambient: V3::splat(s, lighting.scene_ambient.truncate()), diffuse: none, specular: none };
    let mut point = none;
    if depends_on_position(lighting) {
        point = eye.xyz().scale(eye.0[3].replace(eye.0[3].eq(0.0), 1.0).recip());
    }
    let to_viewer = if lighting.local_viewer { (none - point).normalize() } else { V3::splat(s, Vec3::Z) };
    for light in &lighting.lights {
        let (towards, share) = incidence(s, light, point);
        let facing = normal.dot(towards);
        sum.ambient = sum.ambient + V3::splat(s, light.ambient.truncate()).scale(share);
        sum.diffuse = sum.diffuse + V3::splat(s, light.diffuse.truncate()).scale(facing.max(0.0) * share);
        if light.specular.truncate() != Vec3::ZERO
            && let Some(shininess) = shininess
        {
            let highlight = math::pow(normal.dot((towards + to_viewer).normalize()).max(0.0), shininess);
            let highlight = (highlight * share).replace(!facing.gt(0.0), 0.0);
            sum.specular = sum.specular + V3::splat(s, light.specular.truncate()).scale(highlight);
        }
    }
    sum
}

/// Writes the lit colours of both sides to `slots`.
#[simd]
pub fn light<S: Isa>(
    s: S,
    plan: &Plan,
    lighting: &Lighting,
    surface: &Surface<S>,
    fetcher: &Fetcher,
    elements: &Lanes,
    slots: &mut [Lanes],
) {
    let layout = &plan.layout;
    for (side, material) in lighting.materials.iter().enumerate().take(1 + usize::from(lighting.two_sided)) {
        macro_rules! value {
            ($property:ident) => {
                match material.$property {
                    MaterialValue::Constant(value) => V4::splat(s, value),
                    MaterialValue::PerVertex(attribute) => fetcher.fetch(s, attribute, elements),
                }
            };
        }
        let normal = if side == 0 { surface.normal } else { V3::splat(s, Vec3::ZERO) - surface.normal };
        let shininess =
            if plan.color_index || is_glossy(material) { Some(value!(shininess).0[0]) } else { None };
        let received = receive(s, lighting, surface.eye, normal, shininess);

        let (primary, secondary) = if plan.color_index {
            (V4([index(&received, value!(color_indexes)); 4]), V3::splat(s, Vec3::ZERO))
        } else {
            let diffuse = value!(diffuse);
            let ambient = if material.ambient == material.diffuse { diffuse } else { value!(ambient) };
            let base =
                value!(emission).xyz() + ambient.xyz() * received.ambient + diffuse.xyz() * received.diffuse;
            let specular = value!(specular).xyz() * received.specular;
            match lighting.separate_specular {
                true => (base.extend(diffuse.0[3]), specular),
                false => ((base + specular).extend(diffuse.0[3]), V3::splat(s, Vec3::ZERO)),
            }
        };
        for (slot, color) in
            [(layout.color, primary), (layout.secondary_color, secondary.extend(F::splat(s, 1.0)))]
        {
            if let Some(slot) = slot {
                clamp_color(plan, color).store(&mut slots[slot + side * layout.back_offset..]);
            }
        }
    }
}

fn is_glossy(material: &Material) -> bool {
    !matches!(material.specular, MaterialValue::Constant(color) if color.with_w(0.0) == Vec4::ZERO)
}

/// Section 2.14.5.
#[inline(always)]
fn index<S: Isa>(received: &Received<S>, V4([ambient, diffuse, specular, _]): V4<S>) -> F<S> {
    let intensity = V3::splat(ambient.isa(), Vec3::new(0.30, 0.59, 0.11));
    let (lit, highlight) = (received.diffuse.dot(intensity), received.specular.dot(intensity).min(1.0));
    (ambient + lit * (-highlight + 1.0) * (diffuse - ambient) + highlight * (specular - ambient))
        .min(specular)
}
