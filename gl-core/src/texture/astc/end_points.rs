//! The two colours of a partition, from the values that its mode gives it.

type Color = [i32; 4];

/// A base, and the same with a signed offset that has lent its top bit to the base.
fn base_and_offset(base: i32, offset: i32) -> [i32; 2] {
    let base = base >> 1 | offset & 0x80;
    [base, base + (offset << 25 >> 26)]
}

/// If the second is the darker, they are exchanged, and red and green move halfway to blue.
fn ordered([first, second]: [Color; 2]) -> [Color; 2] {
    let brightness = |color: Color| color[..3].iter().sum::<i32>();
    let contracted = |[red, green, blue, alpha]: Color| [(red + blue) >> 1, (green + blue) >> 1, blue, alpha];
    if brightness(second) >= brightness(first) { [first, second] } else { [second, first].map(contracted) }
}

/// `None` for the modes with a high dynamic range.
pub fn decode(mode: usize, values: [i32; 8]) -> Option<[Color; 2]> {
    const OPAQUE: [i32; 2] = [255; 2];
    let direct = |channel: usize| [values[2 * channel], values[2 * channel + 1]];
    let offset = |channel: usize| base_and_offset(values[2 * channel], values[2 * channel + 1]);
    let scaled = |channel: usize| [(values[channel] * values[3]) >> 8, values[channel]];
    let colors = |channels: [[i32; 2]; 4]| [0, 1].map(|end| channels.map(|pair| pair[end]));
    let grey = |luminance, alpha| colors([luminance, luminance, luminance, alpha]);
    let ends = match mode {
        0 => grey(direct(0), OPAQUE),
        1 => {
            let base = values[0] >> 2 | values[1] & 0xc0;
            grey([base, base + (values[1] & 0x3f)], OPAQUE)
        }
        4 => grey(direct(0), direct(1)),
        5 => grey(offset(0), offset(1)),
        6 => colors([scaled(0), scaled(1), scaled(2), OPAQUE]),
        8 => ordered(colors([direct(0), direct(1), direct(2), OPAQUE])),
        9 => ordered(colors([offset(0), offset(1), offset(2), OPAQUE])),
        10 => colors([scaled(0), scaled(1), scaled(2), direct(2)]),
        12 => ordered(colors([0, 1, 2, 3].map(direct))),
        13 => ordered(colors([0, 1, 2, 3].map(offset))),
        _ => return None,
    };
    Some(ends.map(|color| color.map(|channel| channel.clamp(0, 255))))
}
