use super::client_coding::{ClientCoding, ColorPacking};
use super::client_format::ClientFormat;
use super::coding::Coding;
use super::convert::convert_values;
use super::*;
use gl_raster::Format;

const FORMATS: [u32; 11] = [
    GL_RED,
    GL_GREEN,
    GL_BLUE,
    GL_ALPHA,
    GL_RGB,
    GL_BGR,
    GL_RGBA,
    GL_BGRA,
    GL_ABGR_EXT,
    GL_LUMINANCE,
    GL_LUMINANCE_ALPHA,
];

fn client_codings(kinds: &[u32]) -> Vec<Coding> {
    let client_formats = FORMATS.iter().flat_map(|&format| {
        kinds
            .iter()
            .filter_map(move |&kind| ClientFormat::new(crate::api::Api::WHOLE.features(), format, kind).ok())
    });
    let variants = |client_format: ClientFormat| {
        let plain = ClientCoding::new(client_format);
        [
            plain,
            ClientCoding {
                swap_bytes: client_format.kind.bytes() > 1,
                packing: ColorPacking::Read { clamps: false },
                ..plain
            },
        ]
    };
    client_formats.flat_map(variants).map(Coding::Client).collect()
}

fn noise(coding: Coding, size: Extent) -> Rows<'static> {
    let mut rows = Rows::zeroed(coding, Aspect::Color, size).unwrap();
    for (index, byte) in (1u32..).zip(rows.bytes.to_mut()) {
        *byte = (index.wrapping_mul(2_654_435_761) >> 23) as u8;
    }
    rows
}

fn converted(source: &Rows, coding: Coding, how: fn(&Rows, RowsMut)) -> Rows<'static> {
    let mut result = Rows::zeroed(coding, Aspect::Color, source.layout.size).unwrap();
    how(source, result.as_mut());
    result
}

fn colors(rows: Rows) -> Vec<Rgba> {
    Region::whole(rows).colors().unwrap()
}

#[test]
fn moving_bytes_gives_the_same_colors_as_going_through_floats() {
    use Format::*;
    let stored = [Alpha8, Luminance8, Intensity8, LuminanceAlpha8, R8, Rg8, Bgrx8, Bgra8]
        .map(|format| *format.descriptor());
    let mut codings =
        client_codings(&[GL_UNSIGNED_BYTE, GL_UNSIGNED_INT_8_8_8_8, GL_UNSIGNED_INT_8_8_8_8_REV]);
    codings.extend(stored.map(Coding::Stored));
    for &from in codings.iter().chain(&stored.map(|layout| Coding::Stored(layout.unshared()))) {
        let source = noise(from, [37, 2, 1, 1]);
        for &to in &codings {
            let [fast, general] = [convert, convert_values].map(|how| colors(converted(&source, to, how)));
            assert_eq!(fast, general, "{from:?} to {to:?}");
        }
    }
}

#[test]
fn every_integer_type_survives_a_trip_through_floats() {
    let packed = (GL_UNSIGNED_BYTE_3_3_2..=GL_UNSIGNED_INT_10_10_10_2)
        .chain(GL_UNSIGNED_BYTE_2_3_3_REV..=GL_UNSIGNED_INT_2_10_10_10_REV);
    let kinds: Vec<_> = (GL_BYTE..=GL_UNSIGNED_SHORT).chain(packed).collect();
    for coding in client_codings(&kinds) {
        if matches!(coding, Coding::Client(client) if client.packing == ColorPacking::Plain) {
            let source = noise(coding, [300, 1, 1, 1]);
            assert_eq!(converted(&source, coding, convert_values).bytes, source.bytes, "{coding:?}");
        }
    }
}

#[test]
fn bands_on_several_threads_reach_every_row_of_an_image_stored_top_down() {
    let source = noise(Coding::Stored(*Format::Luminance8.descriptor()), [500, 333, 1, 1]);
    let mut result = Rows::zeroed(source.layout.coding, Aspect::Color, source.layout.size).unwrap();
    result.layout = result.layout.flipped();
    convert(&source, result.as_mut());
    assert!(result.bytes.chunks(500).rev().eq(source.bytes.chunks(500)));
}

#[test]
fn an_image_larger_than_the_address_space_is_refused() {
    let located = PixelStore::default().unpack.locate(ClientFormat::RGBA_FLOATS, [i32::MAX as usize; 4], 4);
    assert_eq!(located.unwrap_err().code, crate::ErrorCode::InvalidOperation);
}
