//! Texture completeness (section 3.8.10).

use super::object::Snapshot;
use super::tint::tint_levels;
use super::{Level, LevelInfo, Place, Target, TextureState};
use crate::debug::{Options, Show};
use crate::pixels::BaseFormat;
use gl_raster::state::{DepthMode, MipFilter};
use gl_raster::{Mipmaps, Texture};
use std::sync::Arc;

/// What the images of a complete texture must agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outline {
    /// Without the border.
    pub size: [u32; 4],
    pub internal_format: u32,
    pub border: bool,
}

impl From<LevelInfo> for Outline {
    fn from(info: LevelInfo) -> Self {
        Self {
            size: info.inner_size().map(|side| side as u32),
            internal_format: info.format.name,
            border: info.border,
        }
    }
}

/// Why a texture cannot be sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Incomplete {
    NoBaseImage {
        level: usize,
    },
    /// The base image has a side of zero.
    EmptyBaseImage {
        level: usize,
    },
    /// The filter needs mipmaps, but the base level is above the maximum level.
    BaseAboveMax {
        base: usize,
        max: usize,
    },
    /// A mipmap level or a cube face is missing.
    Missing {
        place: Place,
        expected: Outline,
    },
    /// A mipmap level or a cube face differs in size, internal format or border.
    Mismatched {
        place: Place,
        expected: Outline,
        found: Outline,
    },
}

impl TextureState {
    pub(super) fn base_info(&self) -> Result<LevelInfo, Incomplete> {
        let level = self.parameters.base_level;
        let mut faces = (0..self.target.faces()).filter_map(|face| self.info(Place { level, face }));
        let info = faces.next().ok_or(Incomplete::NoBaseImage { level })?;
        if info.inner_size().contains(&0) { Err(Incomplete::EmptyBaseImage { level }) } else { Ok(info) }
    }

    /// The number of each level from the base to the last, with the image that it must have.
    pub(super) fn mipmap_chain(&self, base: LevelInfo) -> impl Iterator<Item = (usize, LevelInfo)> + use<> {
        let parameters = &self.parameters;
        let last = parameters.max_level.max(parameters.base_level);
        (parameters.base_level..=last).zip(std::iter::successors(Some(base), LevelInfo::halved))
    }

    /// Each face of a level, if it is as `expected`.
    pub(super) fn faces(
        &self,
        level: usize,
        expected: LevelInfo,
    ) -> impl Iterator<Item = Result<&Level, Incomplete>> {
        (0..self.target.faces()).map(move |face| {
            let place = Place { level, face };
            match self.levels.get(&place) {
                None => Err(Incomplete::Missing { place, expected: expected.into() }),
                Some(found) if found.info == expected => Ok(found),
                Some(found) => {
                    Err(Incomplete::Mismatched { place, expected: expected.into(), found: found.info.into() })
                }
            }
        })
    }

    #[cold]
    pub(super) fn make_snapshot(&self) -> Result<Snapshot, Incomplete> {
        let (parameters, base) = (&self.parameters, self.base_info()?);
        let sampler = parameters.sampler(base.format.srgb, base.format.base.has_depth());
        let uses_mipmaps = sampler.mipmap != MipFilter::None && self.target != Target::Rectangle;
        if uses_mipmaps && parameters.base_level > parameters.max_level {
            return Err(Incomplete::BaseAboveMax { base: parameters.base_level, max: parameters.max_level });
        }
        let levels = self.mipmap_chain(base).take(if uses_mipmaps { usize::MAX } else { 1 });
        let faces = levels.flat_map(|(level, expected)| self.faces(level, expected));
        let mut mipmaps = Mipmaps {
            shape: self.target.facts().shape,
            size: Outline::from(base).size,
            border: base.border,
            images: faces.map(|face| Ok(face?.image.clone())).collect::<Result<_, _>>()?,
        };
        let seen_as = match sampler.depth_mode {
            _ if base.format.base.is_color() => base.format.base,
            DepthMode::Luminance => BaseFormat::Luminance,
            DepthMode::Intensity => BaseFormat::Intensity,
            DepthMode::Alpha => BaseFormat::Alpha,
        };
        let tinted = (Options::of_process().show == Some(Show::MipLevels))
            .then(|| tint_levels(&mut mipmaps, parameters.base_level, base.format.base));
        Ok((Arc::new(Texture::new(mipmaps, sampler)), tinted.flatten().unwrap_or(seen_as)))
    }
}
