//! `--inspect`: the data of the inspector's page, which `pages/inspector.js` shows.

use crate::options::Options;
use crate::pages::{self, Page};
use crate::{Result, picture, why};
use gl_capture::{Entry, Frame, Level, Part, Texture};
use serde_json::{Value, json};

pub fn page(frame: &Frame, options: &Options, messages: &[String]) -> Result<String> {
    let surfaces = frame.parts.iter().map(|part| surface(part, frame)).collect::<Result<Vec<_>>>()?;
    let data = json!({
        "command": options.command_line(),
        "frame": frame.number,
        "size": frame.picture.size,
        "picture": pages::png_address(&picture::encode(&frame.picture)?),
        "pixel": options.why,
        "messages": messages,
        "surfaces": surfaces,
    });
    Ok(Page::INSPECTOR.with(&data))
}

/// The patches are packed as one, since those of neighbouring draws are much alike.
fn surface(part: &Part, frame: &Frame) -> Result<Value> {
    let journal = &part.journal;
    let patches = journal.entries.iter().filter_map(|entry| entry.patch.as_ref());
    let runs = Vec::from_iter(patches.map(|patch| patch.runs.as_slice())).concat();
    Ok(json!({
        "origin": part.placement.origin,
        "entries": Vec::from_iter(journal.entries.iter().map(|each| entry(each, frame))),
        "omitted": journal.omitted,
        "canvases": journal.canvases,
        "facts": journal.facts,
        "textures": journal.textures.iter().map(texture).collect::<Result<Vec<_>>>()?,
        "shaders": journal.shaders,
        "runs": pages::packed(&runs),
    }))
}

fn entry(entry: &Entry, frame: &Frame) -> Value {
    json!({
        "number": entry.number,
        "title": entry.title,
        "groups": entry.groups,
        "canvas": entry.canvas,
        "state": entry.state,
        "arrays": entry.arrays,
        "uniforms": entry.uniforms,
        "textures": entry.textures,
        "shaders": entry.shaders,
        "warnings": entry.warnings,
        "events": why::watched(entry, frame).map(|watched| &watched.events),
        "patch": entry.patch.as_ref().map(|patch| json!({ "changed": patch.changed_pixels, "bytes": patch.runs.len() })),
    })
}

fn texture(texture: &Texture) -> Result<Value> {
    let level = |level: &Level| {
        let encode = || picture::encode_bytes(level.size, png::ColorType::Rgba, &level.pixels);
        let preview = (!level.pixels.is_empty()).then(encode).transpose()?;
        Ok(
            json!({ "title": level.title, "size": level.size, "picture": preview.map(|file| pages::png_address(&file)) }),
        )
    };
    texture.levels.iter().map(level).collect()
}
