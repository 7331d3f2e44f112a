//! Draws in which a complete texture will still not show.

use super::env::Mode;
use super::{Place, Target, TextureObject};
use crate::Context;
use crate::arrays::ArrayId;
use crate::base::Vector;
use crate::debug::{EnumName, Mistake};
use crate::draw::Draw;
use crate::vertex::Slot;
use gl_raster::limits::{IMAGE_UNITS, TEXTURE_UNITS};
use gl_raster::{Attribute, Topology};
use std::sync::Arc;

impl Context {
    pub(crate) fn look_for_texturing_mistakes(&mut self, draw: Draw) {
        self.look_for_disabled_texturing(draw);
        for unit in 0..IMAGE_UNITS {
            let Some(object) = self.sampled_texture(unit).cloned() else { continue };
            let Ok((texture, _)) = self.texturing.snapshot(unit, &object) else { continue };
            let mipmaps = texture.mipmaps();
            self.look_for_missing_texels(unit, &object);
            self.look_for_feedback_loop(unit, &object, mipmaps.levels());
            if self.programs.current_name() == 0 && mipmaps.size != [1; 4] {
                self.look_for_missing_coordinates(draw, unit, &object);
                self.look_for_black_tint(draw, unit, &object);
            }
        }
    }

    /// A program that textures anything at all knows how to.
    fn look_for_disabled_texturing(&mut self, draw: Draw) {
        let suspicion = (Mistake::TexturingDisabled, 0, 0);
        let units = &self.texturing.units[..TEXTURE_UNITS];
        if self.programs.current_name() != 0 || units.iter().any(|unit| unit.enabled != 0) {
            return self.debug.suspicions.clear(suspicion);
        }
        let has_image = |object: &&Arc<TextureObject>| {
            object.target.is_fixed_function() && !object.lock().levels.is_empty()
        };
        let with_coordinates = (0..TEXTURE_UNITS).filter(|unit| draw.has_array(Attribute::tex_coord(*unit)));
        let mut idle = with_coordinates
            .filter_map(|unit| Some((unit, units[unit].bound.iter().find(has_image)?.clone())));
        let Some((unit, object)) = idle.next() else { return };
        self.weigh(suspicion, true, |gl| {
            format!(
                "{} is bound to unit {unit} and the vertices have texture coordinates, but texturing is not enabled; \
                 call glEnable({})",
                gl.texture_subject(&object),
                EnumName(object.target.to_gl())
            )
        });
    }

    fn look_for_missing_texels(&mut self, unit: usize, object: &TextureObject) {
        let state = object.lock();
        let base = state.levels.get(&Place { level: state.base_level(), face: 0 });
        let is_blank = base.is_some_and(|level| !level.is_written) && object.target != Target::Buffer;
        drop(state);
        self.weigh((Mistake::NoTexels, object.name, 0), is_blank, |gl| {
            format!(
                "{} is sampled on unit {unit}, but has never been given texels, so it reads as zeros; its image was \
                 defined with no data, and nothing has been copied or drawn into it",
                gl.texture_subject(object)
            )
        });
    }

    fn look_for_feedback_loop(&mut self, unit: usize, object: &Arc<TextureObject>, levels: usize) {
        let base_level = object.lock().base_level();
        if self.writes_to_levels(object, base_level..base_level + levels) {
            self.report_mistake((Mistake::FeedbackLoop, object.name, 0), |gl| {
                format!(
                    "{} is sampled on unit {unit} by a draw that writes to it, which is undefined; unbind it, or draw \
                     to another texture",
                    gl.texture_subject(object)
                )
            });
        }
    }

    fn look_for_missing_coordinates(&mut self, draw: Draw, unit: usize, object: &TextureObject) {
        let attribute = Attribute::tex_coord(unit);
        let has_coordinates = draw.has_array(attribute)
            || self.vertices.current[Slot::of(attribute)] != Vector::DEFAULT
            || self.state.texgen[unit].enabled.contains(&true)
            || draw.topology == Topology::Points;
        self.weigh((Mistake::NoCoordinates, object.name, 0), !has_coordinates, |gl| {
            let cure = match gl.arrays.object.is_idle(ArrayId::of(attribute)) {
                true => "their array has a pointer but is not enabled; call glEnableClientState(GL_TEXTURE_COORD_ARRAY)",
                false => "give each vertex its own, or generate them",
            };
            format!(
                "{} shows one texel, since every vertex has the texture coordinates (0, 0) on unit {unit}; {cure}",
                gl.texture_subject(object)
            )
        });
    }

    /// A texture whose alpha is blended or tested can shape what is black.
    fn look_for_black_tint(&mut self, draw: Draw, unit: usize, object: &TextureObject) {
        let [red, green, blue, _] = self.vertices.current[Slot::COLOR];
        let color = &self.state.color;
        let is_blackened = [red, green, blue] == [0.0; 3]
            && !draw.has_array(Attribute::COLOR)
            && !self.state.lighting.enabled
            && !color.blends[0]
            && !color.alpha_test
            && self.texturing.units[..=unit].iter().all(|unit| unit.environment.mode == Mode::Modulate);
        self.weigh((Mistake::BlackTint, object.name, 0), is_blackened, |gl| {
            format!(
                "{} comes out black: GL_MODULATE on unit {unit} multiplies it by the current colour, which is black; \
                 call glColor3f(1, 1, 1), or set GL_TEXTURE_ENV_MODE to GL_REPLACE",
                gl.texture_subject(object)
            )
        });
    }
}
