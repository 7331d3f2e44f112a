use super::rows::convert;
use super::*;
use crate::simd::dispatch;
use crate::system::SimdLevel;
use half::f16;

fn noise(length: usize) -> Vec<u8> {
    (1..=length as u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 21) as u8).collect()
}

fn unpacked(layout: &Descriptor, texels: &[u8]) -> Vec<[f32; 4]> {
    let mut colors = vec![[0.0; 4]; texels.len() / layout.bytes()];
    layout.unpack_row(texels, &mut colors);
    colors
}

fn packed(layout: &Descriptor, colors: &[[f32; 4]]) -> Vec<u8> {
    let mut texels = vec![0; colors.len() * layout.bytes()];
    layout.pack_row(colors, &mut texels, Rounding::Exact);
    texels
}

/// Every exponent with many mantissas, of both signs, and the decimal fractions that programs write.
fn floats() -> Vec<f32> {
    let spread = (0..1u32 << 17).map(|index| f32::from_bits(index << 15 | (index % 3 * (index % 4099))));
    spread.chain((0..=1000).map(|step| step as f32 / 1000.0)).collect()
}

#[test]
fn every_format_keeps_the_colors_that_it_can_hold() {
    for format in Format::ALL {
        let layout = format.descriptor();
        let colors = unpacked(layout, &noise(1003 * layout.bytes()));
        let again = unpacked(layout, &packed(layout, &colors));
        for (first, second) in colors.as_flattened().iter().zip(again.as_flattened()) {
            assert_eq!(first.to_bits(), second.to_bits(), "{format:?}");
        }
    }
}

#[test]
fn every_level_converts_to_the_same_bytes() {
    let floats = floats();
    let source: &[u8] = bytemuck::cast_slice(&floats);
    let wide = Format::Rgba32F.descriptor();
    for format in Format::ALL {
        for (from, to) in [(wide, format.descriptor()), (format.descriptor(), wide)] {
            let mut results = SimdLevel::available().map(|level| {
                let mut target = vec![0; source.len()];
                dispatch!(level, s => convert(s, from, source, to, &mut target, Rounding::Exact));
                target
            });
            let expected = results.next().unwrap();
            assert!(results.all(|result| result == expected), "{format:?}");
        }
    }
}

#[test]
fn normalized_integers_read_as_the_nearest_float_to_their_fraction() {
    for bits in (1..=16).chain([24]) {
        let layout = Descriptor::new(Numeric::Unorm, &[(Channel::R, bits), (Channel::X, 32 - bits)]);
        let largest = (1u32 << bits) - 1;
        let codes: Vec<u32> = (0..=largest).step_by(if bits > 16 { 51 } else { 1 }).collect();
        for (code, color) in codes.iter().zip(unpacked(&layout, bytemuck::cast_slice(&codes))) {
            assert_eq!(color[0], *code as f32 / largest as f32);
        }
    }
}

#[test]
fn exact_rounding_gives_the_nearest_integer() {
    let colors: Vec<_> = floats().into_iter().map(|value| [value; 4]).collect();
    for bits in [1, 5, 8, 10, 16, 24] {
        let layout = Descriptor::new(Numeric::Unorm, &[(Channel::R, bits), (Channel::X, 32 - bits)]);
        for (color, code) in colors.iter().zip(packed(&layout, &colors).as_chunks().0) {
            let exact = f64::from(color[0].clamp(0.0, 1.0)) * f64::from((1u32 << bits) - 1);
            assert_eq!(u32::from_le_bytes(*code), (exact + 0.5) as u32, "{} in {bits} bits", color[0]);
        }
    }
}

#[test]
fn half_floats_agree_with_the_half_crate() {
    let layout = Format::R16F.descriptor();
    let codes: Vec<u16> = (0..=u16::MAX).collect();
    for (code, color) in codes.iter().zip(unpacked(layout, bytemuck::cast_slice(&codes))) {
        assert_eq!(color[0].to_bits(), f16::from_bits(*code).to_f32().to_bits());
    }
    let colors: Vec<_> = floats().into_iter().map(|value| [value; 4]).collect();
    for (color, code) in colors.iter().zip(packed(layout, &colors).as_chunks().0) {
        assert_eq!(u16::from_le_bytes(*code), f16::from_f32(color[0]).to_bits(), "{}", color[0]);
    }
}

#[test]
fn packed_floats_clamp_to_zero_and_to_their_largest() {
    let layout = Format::Rg11B10F.descriptor();
    let stored = |color| layout.decode(bytemuck::cast_slice(&layout.encode(color)));
    assert_eq!(stored([-1.0, 1e9, 1e9, 0.0]), [0.0, 65024.0, 64512.0, 1.0]);
    assert_eq!(stored([f32::NEG_INFINITY, f32::INFINITY, 1.02, 0.0]), [0.0, f32::INFINITY, 1.03125, 1.0]);
    assert!(stored([-f32::NAN; 4])[0].is_nan());
}

#[test]
fn a_shared_exponent_follows_the_brightest_component() {
    let layout = Format::Rgb9E5.descriptor();
    let stored = |color| layout.decode(bytemuck::cast_slice(&layout.encode(color)));
    assert_eq!(stored([256.0, 1.4, 1.5, 0.0]), [256.0, 1.0, 2.0, 1.0]);
    assert_eq!(stored([511.5, 3.0, -1.0, 0.0]), [512.0, 4.0, 0.0, 1.0]);
    assert_eq!(stored([f32::INFINITY, f32::NAN, 0.0, 0.0]), [65408.0, 0.0, 0.0, 1.0]);
}

#[test]
fn srgb_codes_are_within_a_hundredth_of_a_step_of_the_curve() {
    let exact_code = |light: f64| match light {
        ..0.003_130_8 => 255.0 * 12.92 * light,
        _ => 255.0 * (1.055 * light.powf(1.0 / 2.4) - 0.055),
    };
    let layout = Format::Luminance8Srgb.descriptor();
    let codes: Vec<u8> = (0..=u8::MAX).collect();
    for (code, color) in codes.iter().zip(unpacked(layout, &codes)) {
        assert!((exact_code(color[0].into()) - f64::from(*code)).abs() < 0.01);
    }
    let colors: Vec<_> = (0..=50_000).map(|step| [step as f32 / 50_000.0; 4]).collect();
    for (color, code) in colors.iter().zip(packed(layout, &colors)) {
        assert!((exact_code(color[0].into()) - f64::from(code)).abs() < 0.51);
    }
}
