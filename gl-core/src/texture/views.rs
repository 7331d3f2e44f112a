//! Texture views (section 8.18 of OpenGL 4.5).
//!
//! Images are copied on write, and a format may be stored in another form than its bits. So each view has images of its
//! own, and after a write the others of its family get the levels that changed.

use super::{InternalFormat, Level, LevelInfo, Place, Target, TexelBox, TextureObject, TextureState};
use crate::base::require;
use crate::{Context, FromGl, GlError, GlResult};
use gl_raster::limits::SAMPLES;
use gl_raster::system::Mutex;
use std::ops::Range;
use std::sync::{Arc, Weak};

#[derive(Clone, Default)]
pub struct Membership {
    family: Arc<Mutex<Vec<Weak<TextureObject>>>>,
    /// Of the family's first texture, and then where this one starts among its levels and layers.
    pub all_levels: usize,
    pub first_level: usize,
    pub first_layer: usize,
}

/// Table 8.21.
fn can_view(original: Target, view: Target) -> bool {
    let kind = |target| match target {
        Target::D1Array => Target::D1,
        Target::D2Array | Target::Cube | Target::CubeArray => Target::D2,
        Target::MultisampleArray => Target::Multisample,
        other => other,
    };
    kind(original) == kind(view) && !(original == Target::D2 && view.is_cube()) && view != Target::Buffer
}

impl TextureState {
    /// Of an immutable texture. Faces count, and slices do not.
    pub(super) fn layer_count(&self) -> usize {
        let layers = self.info(Place::default()).filter(|info| info.is_array).map(|info| info.layers());
        self.immutable_levels.map_or(0, |_| layers.unwrap_or(self.target.faces()))
    }

    fn family_layers(&self, membership: &Membership) -> Range<usize> {
        membership.first_layer..membership.first_layer + self.layer_count()
    }

    /// Where it has some `layers` of the family's `level`.
    fn box_of_family(
        &self,
        membership: &Membership,
        level: usize,
        layers: &Range<usize>,
    ) -> Option<TexelBox> {
        let level = level.checked_sub(membership.first_level)?;
        let mut texels = self.whole_box(level as i32, self.info(Place { level, face: 0 })?);
        if self.target != Target::D3 {
            let axis = if self.target == Target::D1Array { 1 } else { 2 };
            texels.offset[axis] = (layers.start - membership.first_layer) as i32;
            texels.size[axis] = layers.len();
        }
        Some(texels)
    }
}

impl TextureObject {
    /// Gives `other` what the two have in common of these levels of the family.
    fn hand_levels(&self, other: &Self, levels: &[usize]) -> GlResult {
        let place = |object: &Self| {
            let state = object.lock();
            state.view.clone().map(|membership| (state.family_layers(&membership), membership))
        };
        let Some(((own_layers, own), (other_layers, theirs))) = place(self).zip(place(other)) else {
            return Ok(());
        };
        let layers = own_layers.start.max(other_layers.start)..own_layers.end.min(other_layers.end);
        for &level in levels.iter().filter(|_| !layers.is_empty()) {
            let read = self.lock().box_of_family(&own, level, &layers);
            let written = other.lock().box_of_family(&theirs, level, &layers);
            let Some((read, written)) = read.zip(written) else { continue };
            let raw = self.lock().read_box(read)?;
            let mut state = other.lock();
            state.drop_snapshots();
            state.write_box(written, &raw)?;
            state.levels.values_mut().for_each(|level| level.is_ahead = false);
        }
        Ok(())
    }

    /// Follows any write to its images. No texture may be locked.
    pub(super) fn update_views(self: &Arc<Self>) -> GlResult {
        let mut state = self.lock();
        let Some(membership) = state.view.clone() else { return Ok(()) };
        let changed = state
            .levels
            .iter_mut()
            .filter_map(|(place, level)| std::mem::take(&mut level.is_ahead).then_some(place.level));
        let mut levels = Vec::from_iter(changed.map(|level| membership.first_level + level));
        levels.dedup();
        drop(state);
        let others = Vec::from_iter(membership.family.lock().iter().filter_map(Weak::upgrade));
        others
            .iter()
            .filter(|other| !Arc::ptr_eq(other, self))
            .try_for_each(|other| self.hand_levels(other, &levels))
    }

    pub(crate) fn has_views(&self) -> bool {
        self.lock().view.is_some()
    }
}

/// That of a view of `target` with so many `layers`, where the original has `info`.
fn view_info(info: LevelInfo, target: Target, format: InternalFormat, layers: usize) -> LevelInfo {
    let mut size = info.size;
    match target {
        Target::D3 => {}
        Target::D1 | Target::D1Array => size[1] = layers,
        _ => size[2] = layers / target.faces() * if info.is_multisample { SAMPLES } else { 1 },
    }
    LevelInfo { format, size, dimensions: target.facts().dimensions, is_array: target.is_array(), ..info }
}

impl Context {
    #[expect(clippy::too_many_arguments, reason = "these are the command's own arguments")]
    pub fn texture_view(
        &mut self,
        name: u32,
        target: u32,
        original: u32,
        format: u32,
        first_level: u32,
        levels: u32,
        first_layer: u32,
        layers: u32,
    ) -> GlResult {
        let [first_level, levels, first_layer, layers] =
            [first_level, levels, first_layer, layers].map(|number| number as usize);
        let original = self.shared.textures.get(original).ok_or(GlError::invalid_value(
            "origtexture",
            original,
            "must name a texture",
        ))?;
        require(name != 0, GlError::invalid_value("texture", 0, "must not be zero"))?;
        let is_new =
            self.shared.textures.get(name).is_none() && self.shared.textures.names.lock().is_reserved(name);
        require(
            is_new,
            GlError::invalid_operation("must have been generated, and never bound").of("texture", name),
        )?;
        self.flush_rendering()?;
        let mut state = original.lock();
        let all_levels =
            state.immutable_levels.ok_or(GlError::invalid_operation("the original must be immutable"))?;
        let target = Target::admit(target, "target", self.features)
            .ok()
            .filter(|target| can_view(original.target, *target));
        let target = target.ok_or(GlError::invalid_operation("the target does not suit the original's"))?;
        let first = state.info(Place { level: first_level, face: 0 }).ok_or(GlError::invalid_value(
            "minlevel",
            first_level as f64,
            "is past the last level",
        ))?;
        require(
            first_layer < state.layer_count(),
            GlError::invalid_value("minlayer", first_layer as f64, "is past the last layer"),
        )?;
        let format = InternalFormat::find_in(self.features, format)
            .filter(|format| format.is_sized && format.view_class() == first.format.view_class());
        let format =
            format.ok_or(GlError::invalid_operation("the format is not compatible with the original's"))?;
        let levels = levels.min(all_levels - first_level);
        let kept_layers = layers.min(state.layer_count() - first_layer);
        let suits_target = match target {
            Target::Cube => kept_layers == 6,
            Target::CubeArray => kept_layers.is_multiple_of(6),
            _ => target.is_array() || layers == 1,
        };
        require(
            suits_target && levels * kept_layers > 0,
            GlError::invalid_value("numlayers", layers as f64, "does not suit the target"),
        )?;
        require(
            !target.is_cube() || first.size[0] == first.size[1],
            GlError::invalid_operation("a cube face must be square"),
        )?;

        let view = Arc::new(TextureObject::new(name, target).for_profile(self.texturing.profile));
        let mut view_state = view.lock();
        for (level, info) in std::iter::successors(Some(first), LevelInfo::halved).take(levels).enumerate() {
            for face in 0..target.faces() {
                view_state
                    .levels
                    .insert(Place { level, face }, Level::new(view_info(info, target, format, kept_layers))?);
            }
        }
        let parent = state.view.get_or_insert_with(|| Membership {
            family: Arc::new(Mutex::new(vec![Arc::downgrade(&original)])),
            all_levels,
            ..Membership::default()
        });
        let own = Membership {
            first_level: parent.first_level + first_level,
            first_layer: parent.first_layer + first_layer,
            ..parent.clone()
        };
        own.family.lock().retain(|member| member.strong_count() > 0);
        own.family.lock().push(Arc::downgrade(&view));
        let copied = Vec::from_iter(own.first_level..own.first_level + levels);
        (view_state.immutable_levels, view_state.view) = (Some(levels), Some(own));
        drop((state, view_state));
        original.hand_levels(&view, &copied)?;
        self.shared.textures.names.lock().share(name, || view).map(drop)
    }
}
