//! Texture completeness (section 3.8.10).

use super::parameters::DepthMode;
use super::sampler::SamplerParameters;
use super::tint::tint_levels;
use super::{Level, LevelInfo, Place, TextureState, filter4};
use crate::debug::{Options, Show};
use crate::pixels::BaseFormat;
use gl_raster::{Format, Mipmaps, Swizzle, Texture, View};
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
    /// A sampler object asks a rectangle texture to repeat, or for mipmaps.
    UnsuitableSampler,
    FilteredIntegers,
    /// OpenGL ES filters only the results of comparing depths.
    FilteredDepths,
    OutOfMemory,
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

/// A complete texture, with the base format that the environment sees.
pub(super) type Snapshot = Result<(Arc<Texture>, BaseFormat), Incomplete>;

/// What the rasterizer samples, kept until the texture changes.
#[derive(Default)]
pub(super) struct Snapshots {
    views: Vec<(ViewKind, (Arc<View>, BaseFormat))>,
    /// With the texture's own parameters.
    own: Option<Snapshot>,
    /// With those of the last few sampler objects.
    overridden: Vec<(SamplerParameters, Snapshot)>,
}

/// What a view depends on among a sampler's parameters.
#[derive(Clone, Copy, PartialEq)]
struct ViewKind {
    uses_mipmaps: bool,
    is_seamless: bool,
    skips_srgb: bool,
}

const REMEMBERED_SAMPLERS: usize = 4;

impl DepthMode {
    /// What the environment sees, and the swizzle that makes that of a luminance.
    fn effect(self) -> (BaseFormat, [Swizzle; 4]) {
        use Swizzle::{One, Red, Zero};
        match self {
            Self::Luminance => (BaseFormat::Luminance, Swizzle::IDENTITY),
            Self::Intensity => (BaseFormat::Intensity, [Red; 4]),
            Self::Alpha => (BaseFormat::Alpha, [Zero, Zero, Zero, Red]),
            Self::Red => (BaseFormat::Red, [Red, Zero, Zero, One]),
        }
    }
}

impl TextureState {
    pub(super) fn base_info(&self) -> Result<LevelInfo, Incomplete> {
        let level = self.base_level();
        let mut faces = (0..self.target.faces()).filter_map(|face| self.info(Place { level, face }));
        let info = faces.next().ok_or(Incomplete::NoBaseImage { level })?;
        if info.inner_size().contains(&0) { Err(Incomplete::EmptyBaseImage { level }) } else { Ok(info) }
    }

    /// The number of each level from the base to the last, with the image that it must have.
    pub(super) fn mipmap_chain(&self, base: LevelInfo) -> impl Iterator<Item = (usize, LevelInfo)> + use<> {
        let last = self.max_level().max(self.base_level());
        (self.base_level()..=last).zip(std::iter::successors(Some(base), LevelInfo::halved))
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

    fn has_mipmap_filter(&self) -> bool {
        self.target.is_filtered() && self.parameters.sampler.uses_mipmaps()
    }

    pub(super) fn has_all_levels(&self) -> bool {
        self.base_info().is_ok_and(|base| {
            self.mipmap_chain(base)
                .all(|(level, expected)| self.faces(level, expected).all(|face| face.is_ok()))
        })
    }

    /// It is complete, but for what its format asks of its filters.
    pub(super) fn has_needed_levels(&self) -> bool {
        if self.has_mipmap_filter() {
            self.has_all_levels()
        } else {
            self.base_info().is_ok() && self.whole_level(self.base_level() as i32).is_ok()
        }
    }

    fn reads_stencil(&self, base: BaseFormat) -> bool {
        base == BaseFormat::Stencil || base == BaseFormat::DepthStencil && self.parameters.reads_stencil
    }

    /// What to sample, or why the texture is incomplete. `overriding` are a sampler object's parameters.
    #[inline]
    pub(super) fn snapshot(&mut self, overriding: Option<SamplerParameters>) -> Snapshot {
        let known = match overriding {
            None => self.snapshots.own.as_ref(),
            Some(wanted) => {
                self.snapshots.overridden.iter().find(|known| known.0 == wanted).map(|known| &known.1)
            }
        };
        known.cloned().unwrap_or_else(|| self.remember_snapshot(overriding))
    }

    #[cold]
    fn remember_snapshot(&mut self, overriding: Option<SamplerParameters>) -> Snapshot {
        let snapshot = self.make_snapshot(overriding.unwrap_or(self.parameters.sampler));
        match overriding {
            None => self.snapshots.own = Some(snapshot.clone()),
            Some(parameters) => {
                self.snapshots.overridden.truncate(REMEMBERED_SAMPLERS - 1);
                self.snapshots.overridden.insert(0, (parameters, snapshot.clone()));
            }
        }
        snapshot
    }

    fn make_snapshot(&mut self, mut parameters: SamplerParameters) -> Snapshot {
        if !self.target.is_filtered() {
            parameters = SamplerParameters::UNFILTERED;
        }
        let uses_mipmaps = parameters.uses_mipmaps();
        if self.target.is_flat_image() && (uses_mipmaps || parameters.repeats(2)) {
            return Err(Incomplete::UnsuitableSampler);
        }
        let kind = ViewKind {
            uses_mipmaps,
            is_seamless: parameters.is_seamless,
            skips_srgb: parameters.skips_srgb(),
        };
        let (view, seen_as) = match self.snapshots.views.iter().find(|known| known.0 == kind) {
            Some((_, known)) => known.clone(),
            None => self.make_view(kind).inspect(|made| self.snapshots.views.push((kind, made.clone())))?,
        };
        if view.format().descriptor().is_integer() && parameters.blends_texels() {
            return Err(Incomplete::FilteredIntegers);
        }

        let is_sized_depth = |base: LevelInfo| base.format.is_sized && base.format.base.has_depth();
        if self.is_es
            && parameters.blends_texels()
            && !parameters.compares()
            && self.base_info().is_ok_and(is_sized_depth)
        {
            return Err(Incomplete::FilteredDepths);
        }
        let mut sampler = parameters.for_renderer();
        sampler.switches_at_zero = self.is_es;
        sampler.defined_levels = self.base_info().map_or(0, |base| {
            self.mipmap_chain(base)
                .take_while(|(level, _)| self.info(Place { level: *level, face: 0 }).is_some())
                .count()
        }) as _;
        sampler.compare = sampler.compare.filter(|_| !view.format().descriptor().is_integer());
        if parameters.has_four_taps() {
            sampler.four_tap_weights = Some(filter4::weights(&self.parameters));
        }
        Ok((Arc::new(Texture::new(view, sampler)), seen_as))
    }

    fn make_view(&self, kind: ViewKind) -> Result<(Arc<View>, BaseFormat), Incomplete> {
        let uses_mipmaps = kind.uses_mipmaps;
        let base = self.base_info()?;
        if uses_mipmaps && self.base_level() > self.max_level() {
            return Err(Incomplete::BaseAboveMax { base: self.base_level(), max: self.max_level() });
        }
        let levels = self.mipmap_chain(base).take(if uses_mipmaps { usize::MAX } else { 1 });
        let faces = levels.flat_map(|(level, expected)| self.faces(level, expected));
        let mut mipmaps = Mipmaps {
            shape: self.target.facts().shape,
            size: Outline::from(base).size,
            border: base.border,
            images: faces.map(|face| Ok(face?.image.clone())).collect::<Result<_, _>>()?,
        };

        let (mut seen_as, swizzle) = match base.format.base.is_color() {
            true => (base.format.base, Swizzle::IDENTITY),
            false if self.reads_stencil(base.format.base) => (BaseFormat::Red, Swizzle::IDENTITY),
            // `OES_depth_texture` has its own rule.
            false if self.is_es && !base.format.is_sized => DepthMode::Luminance.effect(),
            false => self.parameters.depth_mode.effect(),
        };
        if Options::of_process().show == Some(Show::MipLevels) {
            seen_as = tint_levels(&mut mipmaps, self.base_level(), base.format.base).unwrap_or(seen_as);
        }
        if kind.is_seamless && !mipmaps.border {
            mipmaps = mipmaps.with_seams().or(Err(Incomplete::OutOfMemory))?;
        }
        let mut format = mipmaps.images[0].format();
        if self.reads_stencil(base.format.base) {
            format = if format == Format::Depth32FStencil8 {
                Format::StencilOfDepth32F
            } else {
                Format::StencilOfDepth24
            };
        } else if kind.skips_srgb {
            let undecoded = format.descriptor().without_srgb();
            format =
                Format::ALL.iter().copied().find(|other| *other.descriptor() == undecoded).unwrap_or(format);
        }
        Ok((
            Arc::new(View::new(mipmaps, format, Swizzle::compose(swizzle, self.parameters.swizzle))),
            seen_as,
        ))
    }
}
