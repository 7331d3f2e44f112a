//! The switches of `tessera run` that show what a program draws. The library's side is `debug` in `gl-core`.

use crate::failure::cannot_write;
use crate::{Result, files, picture, say};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

const TEXTURES: &str = "textures";
/// Frames, draws, triangles and fragments, as 64-bit words that the library adds to.
const TOTALS: &str = "totals";

#[derive(clap::Args)]
#[group(skip)]
pub struct Diagnostics {
    /// Print each GL error, and why a texture is wrong
    #[arg(long)]
    debug: bool,
    /// Write each texture's levels and faces here as PNG
    #[arg(long, value_name = "DIR")]
    dump_textures: Option<PathBuf>,
    /// Tint the picture by the mipmap level sampled, or by how often each pixel was written
    #[arg(long, value_name = "WHAT", value_parser = ["mip-levels", "overdraw"])]
    show: Option<String>,
    /// Print frames, triangles, fragments and time at exit
    #[arg(long)]
    stats: bool,
}

impl Diagnostics {
    pub fn prepare(&self, command: &mut Command, scratch: &Path) -> Result {
        command.envs(self.debug.then_some(("TESSERA_DEBUG", "1")));
        command.envs(self.show.iter().map(|show| ("TESSERA_SHOW", show)));
        if let Some(folder) = &self.dump_textures {
            let raw = scratch.join(TEXTURES);
            for folder in [folder, &raw] {
                std::fs::create_dir_all(folder).map_err(cannot_write(folder))?;
            }
            command.env("TESSERA_TEXTURES", raw);
        }
        if self.stats {
            let totals = scratch.join(TOTALS);
            std::fs::write(&totals, [0; 32]).map_err(cannot_write(&totals))?;
            command.env("TESSERA_TOTALS", totals);
        }
        Ok(())
    }

    /// For when the program has ended, in whatever way.
    pub fn report(&self, scratch: &Path, time: Duration) -> Result {
        if let Ok(bytes) = std::fs::read(scratch.join(TOTALS))
            && let &[frames, draws, triangles, fragments] = bytes.as_chunks().0
        {
            let [frames, draws, triangles, fragments] =
                [frames, draws, triangles, fragments].map(u64::from_ne_bytes);
            let seconds = time.as_secs_f64();
            say(format_args!(
                "{frames} frames, {draws} draws, {triangles} triangles, {fragments} fragments in {seconds:.2} s \
                 ({:.1} frames/s)",
                frames as f64 / seconds
            ));
        }
        let Some(folder) = &self.dump_textures else { return Ok(()) };
        let mut count = 0;
        for texture in entries(&scratch.join(TEXTURES)) {
            for image in entries(&texture).filter(|path| path.extension().is_some_and(|end| end == "pam")) {
                let [texture_name, image_name] =
                    [texture.file_name(), image.file_stem()].map(Option::unwrap_or_default);
                let path = folder.join(format!("{}-{}.png", texture_name.display(), image_name.display()));
                let pam = std::fs::read(&image).unwrap_or_default();
                let (size, texels) =
                    decode_pam(&pam).ok_or_else(|| cannot_write(&path)("the image is cut short"))?;
                files::write(&path, &picture::encode_bytes(size, png::ColorType::Rgba, texels)?)?;
                count += 1;
            }
        }
        say(format_args!("wrote {count} texture images to {}", folder.display()));
        Ok(())
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// The library's PAM files have seven lines of header, and then RGBA bytes.
fn decode_pam(file: &[u8]) -> Option<([u32; 2], &[u8])> {
    let parts: Vec<_> = file.splitn(8, |&byte| byte == b'\n').collect();
    let number = |line: &[u8]| str::from_utf8(line).ok()?.split_once(' ')?.1.parse().ok();
    let [_, width, height, _, _, _, _, texels] = parts[..] else { return None };
    Some(([number(width)?, number(height)?], texels))
}
