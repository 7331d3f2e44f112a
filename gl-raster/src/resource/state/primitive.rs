//! How points, lines and polygons become fragments.

use crate::resource::Rect;

#[derive(Clone, Debug, PartialEq)]
pub struct PrimitiveState {
    pub viewport: Rect,
    pub depth_range: [f32; 2],
    /// Of the primitives that a geometry shader sends to viewports, only those of the ones with a bit here are drawn.
    pub viewports: u16,
    /// [`Rect::EVERYTHING`] when there is no scissor test.
    pub scissor: Rect,
    pub flat_shading: bool,
    /// Flat values come from a primitive's first vertex and not its last. Quads take no notice.
    pub provokes_first: bool,
    /// Depths are clamped to their range, and the near and far planes do not clip.
    pub clamps_depth: bool,
    /// The near plane is at a clip z of zero and not of minus w.
    pub depth_from_zero: bool,
    /// Clip y runs down the window.
    pub flips_y: bool,
    /// Wide points and lines end at the viewport's sides, and a point shows though its centre lies past them.
    pub crops_to_viewport: bool,
    /// Takes effect on a multisample target, where it replaces smoothing.
    pub multisample: bool,
    pub point: PointState,
    pub line: LineState,
    pub polygon: PolygonState,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointState {
    pub size: f32,
    /// The bounds of the attenuated size.
    pub size_range: [f32; 2],
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
    pub fade_threshold: f32,
    pub smooth: bool,
    pub sprite: Option<Sprite>,
    /// A vertex shader's point size replaces `size`.
    pub size_from_shader: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sprite {
    /// A bit for each set of texture coordinates that the sprite's own replace.
    pub replaced_coordinates: u8,
    pub origin_upper_left: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineState {
    pub width: f32,
    pub smooth: bool,
    pub stipple: Option<LineStipple>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineStipple {
    pub pattern: u16,
    /// From 1 to 256.
    pub factor: u16,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PolygonState {
    pub front_is_clockwise: bool,
    /// Front, then back.
    pub culled: [bool; 2],
    /// Front, then back.
    pub modes: [PolygonMode; 2],
    /// Whether the offset applies, indexed by [`PolygonMode`].
    pub offset_enabled: [bool; 3],
    pub offset_factor: f32,
    pub offset_units: f32,
    pub smooth: bool,
    /// Pixel (x, y) is drawn if bit `x % 32` of word `y % 32` is set.
    pub stipple: Option<[u32; 32]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PolygonMode {
    Point,
    Line,
    #[default]
    Fill,
}

impl Default for PrimitiveState {
    fn default() -> Self {
        Self {
            viewport: Rect::default(),
            depth_range: [0.0, 1.0],
            viewports: u16::MAX,
            scissor: Rect::EVERYTHING,
            flat_shading: false,
            provokes_first: false,
            clamps_depth: false,
            depth_from_zero: false,
            flips_y: false,
            crops_to_viewport: false,
            multisample: true,
            point: PointState {
                size: 1.0,
                size_range: [0.0, crate::resource::limits::POINT_SIZE],
                attenuation: [1.0, 0.0, 0.0],
                fade_threshold: 1.0,
                smooth: false,
                sprite: None,
                size_from_shader: false,
            },
            line: LineState { width: 1.0, smooth: false, stipple: None },
            polygon: PolygonState::default(),
        }
    }
}

impl PointState {
    pub(crate) fn is_attenuated(&self) -> bool {
        self.attenuation != [1.0, 0.0, 0.0]
    }
}

impl PolygonState {
    /// Some polygons may be drawn as their edges or corners.
    pub(crate) fn has_outlines(&self) -> bool {
        self.modes != [PolygonMode::Fill; 2]
    }
}
