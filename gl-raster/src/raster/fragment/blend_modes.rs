//! The equations of `KHR_blend_equation_advanced`, a pixel at a time.

use crate::resource::state::BlendMode;
use crate::simd::{LANES, Lanes};
use glam::{Vec3, Vec4};

fn hard_light(source: f32, destination: f32) -> f32 {
    match source <= 0.5 {
        true => 2.0 * source * destination,
        false => 1.0 - 2.0 * (1.0 - source) * (1.0 - destination),
    }
}

fn soft_light(source: f32, destination: f32) -> f32 {
    let change = match () {
        () if source <= 0.5 => destination * (1.0 - destination),
        () if destination <= 0.25 => destination * ((16.0 * destination - 12.0) * destination + 3.0),
        () => libm::sqrtf(destination) - destination,
    };
    destination + (2.0 * source - 1.0) * change
}

/// For the modes that treat each component alone.
fn separable(mode: BlendMode, source: f32, destination: f32) -> f32 {
    match mode {
        BlendMode::Multiply => source * destination,
        BlendMode::Screen => source + destination - source * destination,
        BlendMode::Overlay => hard_light(destination, source),
        BlendMode::Darken => source.min(destination),
        BlendMode::Lighten => source.max(destination),
        BlendMode::ColorDodge if destination <= 0.0 => 0.0,
        BlendMode::ColorDodge if source >= 1.0 => 1.0,
        BlendMode::ColorDodge => (destination / (1.0 - source)).min(1.0),
        BlendMode::ColorBurn if destination >= 1.0 => 1.0,
        BlendMode::ColorBurn if source <= 0.0 => 0.0,
        BlendMode::ColorBurn => 1.0 - ((1.0 - destination) / source).min(1.0),
        BlendMode::HardLight => hard_light(source, destination),
        BlendMode::SoftLight => soft_light(source, destination),
        BlendMode::Difference => (destination - source).abs(),
        _ => source + destination - 2.0 * source * destination,
    }
}

fn luminosity(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.30, 0.59, 0.11))
}

fn saturation(color: Vec3) -> f32 {
    color.max_element() - color.min_element()
}

/// A component that leaves `[0, 1]` draws the colour towards its grey.
fn with_luminosity(base: Vec3, other: Vec3) -> Vec3 {
    let grey = luminosity(other);
    let color = base + (grey - luminosity(base));
    match (color.min_element(), color.max_element()) {
        (least @ ..0.0, _) => (color - grey) * grey / (grey - least) + grey,
        (_, most) if most > 1.0 => (color - grey) * (1.0 - grey) / (most - grey) + grey,
        _ => color,
    }
}

fn with_saturation(base: Vec3, other: Vec3) -> Vec3 {
    let range = saturation(base);
    if range > 0.0 { (base - base.min_element()) * saturation(other) / range } else { Vec3::ZERO }
}

/// Both colours, and the result, are multiplied by their alpha.
fn blend(mode: BlendMode, source: Vec4, destination: Vec4) -> Vec4 {
    let straight = |color: Vec4| if color.w == 0.0 { Vec3::ZERO } else { color.truncate() / color.w };
    let [over, under] = [source, destination].map(straight);
    let mixed = match mode {
        BlendMode::Hue => with_luminosity(with_saturation(over, under), under),
        BlendMode::Saturation => with_luminosity(with_saturation(under, over), under),
        BlendMode::Color => with_luminosity(over, under),
        BlendMode::Luminosity => with_luminosity(under, over),
        _ => Vec3::from_array([0, 1, 2].map(|index| separable(mode, over[index], under[index]))),
    };
    let both = source.w * destination.w;
    let only_source = source.w * (1.0 - destination.w);
    let only_destination = destination.w * (1.0 - source.w);
    mixed.extend(1.0) * both + over.extend(1.0) * only_source + under.extend(1.0) * only_destination
}

/// Leaves the results in `sources`.
#[inline(never)]
pub fn blend_lanes(mode: BlendMode, sources: &mut [Lanes; 4], destinations: &[Lanes; 4]) {
    for lane in 0..LANES {
        let color =
            |rows: &[Lanes; 4]| Vec4::from_array(rows.each_ref().map(|row| f32::from_bits(row.0[lane])));
        let result = blend(mode, color(sources), color(destinations));
        for (row, component) in sources.iter_mut().zip(result.to_array()) {
            row.0[lane] = component.to_bits();
        }
    }
}
