//! What fragments need from vertices, and where a processed vertex keeps it.

use crate::resource::Attribute;
use crate::resource::limits::TEXTURE_UNITS;
use crate::resource::state::*;
use crate::shader::{Input, Needs, Output, Varying};
use crate::simd::set_bits;

impl Needs {
    pub fn of_fixed_function(state: &FragmentState) -> Self {
        if !state.uses_color() {
            return Self::default();
        }
        let mut needs =
            Self { secondary_color: state.color_sum, fog: state.fog.is_some(), ..Self::default() };
        let mut previous_is_primary = true;
        for combiner in state.combiners.iter().flatten() {
            for argument in combiner.rgb.used_arguments().iter().chain(combiner.alpha.used_arguments()) {
                match argument.source {
                    Source::Texture(unit) => needs.coordinates |= 1 << unit,
                    Source::Primary => needs.color = true,
                    Source::Previous => needs.color |= previous_is_primary,
                    Source::Constant => {}
                }
            }
            previous_is_primary = false;
        }
        needs.color |= previous_is_primary;
        needs
    }

    /// Whether fixed-function vertex processing reads the normal.
    pub fn normal(self, state: &VertexState) -> bool {
        let from_normal = |generate: &Option<TexGen>| {
            matches!(generate, Some(TexGen::SphereMap | TexGen::ReflectionMap | TexGen::NormalMap))
        };
        state.lighting.is_some() && (self.color || self.secondary_color)
            || set_bits(self.coordinates).any(|set| state.coordinates[set].generate.iter().any(from_normal))
    }

    /// A bit for each attribute that fixed-function vertex processing reads.
    pub fn attributes(self, state: &VertexState) -> u64 {
        let bit = |attribute: Attribute, is_read: bool| u64::from(is_read) << attribute.index();
        let colors = match &state.lighting {
            Some(lighting) => {
                lighting.materials.iter().flat_map(Material::values).fold(0, |bits, value| match value {
                    MaterialValue::PerVertex(attribute) => {
                        bits | bit(attribute, self.color || self.secondary_color)
                    }
                    MaterialValue::Constant(_) => bits,
                })
            }
            None => bit(Attribute::COLOR, self.color) | bit(Attribute::SECONDARY_COLOR, self.secondary_color),
        };
        colors
            | bit(Attribute::POSITION, true)
            | bit(Attribute::NORMAL, self.normal(state))
            | bit(Attribute::FOG_COORD, self.fog && state.fog_from_attribute)
            | u64::from(self.coordinates) << Attribute::tex_coord(0).index()
    }
}

/// A value of a processed vertex. Sixteen vertices share a vector for each slot.
pub type Slot = usize;

/// Window x and y, as integers in subpixels.
pub const X: Slot = 0;
pub const Y: Slot = 1;
/// Window depth, from 0 to 1.
pub const Z: Slot = 2;
pub const INVERSE_W: Slot = 3;
/// The slots from here on are floats that clipping interpolates.
pub const FIRST_VARYING: Slot = 4;

/// The first slot of each result that a pass keeps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    /// Red, green, blue and alpha, or two slots of a [`crate::simd::color::Fixed`] once clipping is done.
    pub color: Option<Slot>,
    pub secondary_color: Option<Slot>,
    /// From the front colours to the back ones. Zero when there is one side.
    pub back_offset: Slot,
    pub fog: Option<Slot>,
    /// s, t, r and q.
    pub coordinates: [Option<Slot>; TEXTURE_UNITS],
    user_floats: [Slot; 2],
    /// s and t.
    pub point_coord: Option<Slot>,
    /// The layer, the viewport, and a geometry shader's number for the primitive.
    pub destination: Option<Slot>,
    /// The start and the end of what transform feedback records.
    pub feedback: [Slot; 2],
    /// When it differs between vertices.
    pub point_size: Option<Slot>,
    pub edge_flag: Option<Slot>,
    /// Window x and y before snapping, and clip w, for captured vertices.
    pub exact: Option<Slot>,
    pub slots: usize,
}

impl Layout {
    pub fn new(needs: Needs, two_sided: bool, sizes_points: bool, primitive: &PrimitiveState) -> Self {
        let mut layout = Self { slots: FIRST_VARYING, ..Self::default() };
        layout.color = layout.allot(needs.color, 4);
        layout.secondary_color = layout.allot(needs.secondary_color, 4);
        if two_sided {
            layout.back_offset = layout.slots - FIRST_VARYING;
            layout.slots += layout.back_offset;
        }
        layout.fog = layout.allot(needs.fog, 1);
        for set in set_bits(needs.coordinates) {
            layout.coordinates[set] = layout.allot(true, 4);
        }
        layout.user_floats = [layout.slots, layout.slots + usize::from(needs.user_floats)];
        layout.slots = layout.user_floats[1];
        layout.point_coord = layout.allot(needs.point_coord, 2);
        layout.destination = layout.allot(needs.identity, 3);
        layout.point_size = layout.allot(sizes_points, 1);
        layout.edge_flag = layout.allot(primitive.polygon.has_outlines(), 1);
        layout
    }

    pub fn allot(&mut self, is_needed: bool, slots: usize) -> Option<Slot> {
        is_needed.then(|| {
            self.slots += slots;
            self.slots - slots
        })
    }

    /// The slots that nothing but a vertex shader or a sprite fills.
    pub fn shader_only(&self) -> std::ops::Range<Slot> {
        let end = self.destination.map(|slot| slot + 3).or(self.point_coord.map(|slot| slot + 2));
        self.user_floats[0]..end.unwrap_or(self.user_floats[1])
    }

    /// `None` if the pass does not keep it.
    pub fn slot(&self, varying: Varying) -> Option<Slot> {
        match varying {
            Varying::Color { back: true, .. } if self.back_offset == 0 => None,
            Varying::Color { secondary, back, component } => {
                let first = if secondary { self.secondary_color } else { self.color }?;
                Some(first + usize::from(back) * self.back_offset + usize::from(component))
            }
            Varying::TexCoord { set, component } => {
                Some(self.coordinates[usize::from(set)]? + usize::from(component))
            }
            Varying::FogCoord => self.fog,
            Varying::User(number) => {
                Some(self.user_floats[0] + usize::from(number)).filter(|slot| *slot < self.user_floats[1])
            }
        }
    }

    #[inline]
    pub fn output_slot(&self, output: Output) -> Option<Slot> {
        match output {
            Output::Varying(varying) => self.slot(varying),
            Output::PointSize => self.point_size,
            Output::Layer => self.destination,
            Output::Viewport => Some(self.destination? + 1),
            Output::PrimitiveNumber => Some(self.destination? + 2),
            Output::Feedback(word) => {
                Some(self.feedback[0] + usize::from(word)).filter(|slot| *slot < self.feedback[1])
            }
            _ => None,
        }
    }

    pub fn input_slot(&self, input: Input) -> Option<Slot> {
        match input {
            Input::Varying(varying) => self.slot(varying),
            Input::PointCoord(axis) => Some(self.point_coord? + usize::from(axis)),
            _ => None,
        }
    }

    /// The first slot of every colour, front and back.
    pub fn colors(&self) -> impl Iterator<Item = Slot> {
        let front = usize::from(self.color.is_some()) + usize::from(self.secondary_color.is_some());
        (0..front + self.back_offset / 4).map(|index| FIRST_VARYING + 4 * index)
    }
}
