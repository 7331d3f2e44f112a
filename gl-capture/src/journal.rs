//! The clears and draws that made a frame. All that takes knowledge of GL has been put into words.

use serde::{Deserialize, Serialize};

/// What many entries have in common is kept once, and they give its index.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Journal {
    pub entries: Vec<Entry>,
    /// How many commands came after the last entry that there was room for.
    pub omitted: u64,
    pub canvases: Vec<Canvas>,
    pub facts: Vec<Fact>,
    pub textures: Vec<Texture>,
    pub shaders: Vec<Shader>,
}

impl Journal {
    pub fn encode(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("a vector takes any length")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Fact {
    pub name: String,
    pub value: String,
}

impl Fact {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// A surface or a framebuffer object that commands drew to.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Canvas {
    pub title: String,
    pub size: [u32; 2],
    pub is_surface: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    /// Counted from 1 among the frame's commands.
    pub number: u64,
    pub title: String,
    /// The debug groups that it is in, from the outermost.
    pub groups: Vec<String>,
    pub canvas: usize,
    pub watched: Option<Watched>,
    /// The facts that differ from the defaults, and those of the vertex arrays and the uniforms.
    pub state: Vec<usize>,
    pub arrays: Vec<usize>,
    pub uniforms: Vec<usize>,
    pub textures: Vec<TextureUse>,
    pub shaders: Vec<usize>,
    pub warnings: Vec<String>,
    /// `None` once the pictures have grown so large that only some entries get one.
    pub patch: Option<Patch>,
}

/// What a command did to the pixel that was asked about.
#[derive(Clone, Serialize, Deserialize)]
pub struct Watched {
    /// In a framebuffer object, the pixel was found as if the frame had this size.
    pub frame_size: Option<[u32; 2]>,
    /// How many events came before these.
    pub omitted: usize,
    pub events: Vec<Event>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Event {
    pub title: String,
    pub steps: Vec<Fact>,
}

/// What has changed in a canvas since the last patch, or since it was black.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Patch {
    pub changed_pixels: u64,
    /// Runs of pixels, in rows from the top. Each is the number of its first pixel and its length, as little-endian
    /// 32-bit words, and then its red, green and blue bytes.
    pub runs: Vec<u8>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TextureUse {
    pub title: String,
    pub facts: Vec<usize>,
    pub texture: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Texture {
    pub levels: Vec<Level>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Level {
    pub title: String,
    /// Of the preview, which is smaller than a large image, and empty once a frame's previews are too many.
    pub size: [u32; 2],
    /// Red, green, blue and alpha, in rows from the top.
    pub pixels: Vec<u8>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Shader {
    pub title: String,
    pub source: String,
}
