//! The colour sum and fog (sections 3.9 and 3.10).

use crate::consts::*;
use crate::{Context, GlResult, Parameter, Params};
use gl_raster::state::{Fog, FogCurve};

gl_enum! {
    pub enum FogMode {
        Linear = GL_LINEAR,
        Exp = GL_EXP,
        Exp2 = GL_EXP2,
    }
}

gl_enum! {
    pub enum FogSource {
        Coordinate = GL_FOG_COORD,
        Depth = GL_FRAGMENT_DEPTH,
    }
}

gl_enum! {
    pub enum FogParameter {
        Mode = GL_FOG_MODE,
        Density = GL_FOG_DENSITY,
        Start = GL_FOG_START,
        End = GL_FOG_END,
        Index = GL_FOG_INDEX,
        Color = GL_FOG_COLOR,
        Source = GL_FOG_COORD_SRC,
    }
}

impl Parameter for FogParameter {
    fn count(&self) -> usize {
        if *self == Self::Color { 4 } else { 1 }
    }
}

state_group! {
    pub struct FogState {
        enabled: bool = false => enable GL_FOG,
        color_sum: bool = false => enable GL_COLOR_SUM,
        mode: FogMode = FogMode::Exp => get GL_FOG_MODE,
        density: f32 = 1.0 => get GL_FOG_DENSITY,
        start: f32 = 0.0 => get GL_FOG_START,
        end: f32 = 1.0 => get GL_FOG_END,
        index: f32 = 0.0 => get GL_FOG_INDEX,
        color: [f32; 4] = [0.0; 4] => normalized GL_FOG_COLOR,
        source: FogSource = FogSource::Depth => get GL_FOG_COORD_SRC,
    }
}

impl FogState {
    pub fn fog(&self, color_index: bool) -> Option<Fog> {
        let curve = match self.mode {
            FogMode::Linear => FogCurve::Linear { start: self.start, end: self.end },
            FogMode::Exp => FogCurve::Exp { density: self.density },
            FogMode::Exp2 => FogCurve::Exp2 { density: self.density },
        };
        let color = if color_index { [self.index, 0.0, 0.0, 0.0] } else { self.color };
        self.enabled.then_some(Fog { curve, color })
    }

    pub fn uses_coordinate(&self) -> bool {
        self.source == FogSource::Coordinate
    }
}

impl Context {
    pub fn fog(&mut self, name: FogParameter, value: Params) -> GlResult {
        let fog = &mut *self.state.fog;
        match name {
            FogParameter::Mode => fog.mode = value.to_enum()?,
            FogParameter::Density => fog.density = value.not_negative()?,
            FogParameter::Start => fog.start = value.float(),
            FogParameter::End => fog.end = value.float(),
            FogParameter::Index => fog.index = value.float(),
            FogParameter::Color => fog.color = value.color(),
            FogParameter::Source => fog.source = value.to_enum()?,
        }
        Ok(())
    }
}
