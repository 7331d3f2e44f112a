//! Textures. Each pointer is as its GL call describes it.
#![allow(clippy::too_many_arguments, reason = "these are the commands' own arguments")]

use super::arguments::{name_handlers, slice};
use super::pixels::{Input, Output};
use crate::platform::images;
use gl_core::base::try_copy;
use gl_core::framebuffer::RenderbufferTarget;
use gl_core::pixels::{ClientImage, ClientTarget};
use gl_core::texture::{CompressedImage, Definition, Destination, Target, TexelBox};
use gl_core::{Context, GlResult};

name_handlers!(gen_textures, delete_textures);
name_handlers!(gen_samplers, delete_samplers);

pub unsafe fn are_textures_resident(
    gl: &mut Context,
    count: usize,
    names: *const u32,
    _: Output<u8>,
) -> GlResult<u8> {
    // SAFETY: the call gives `count` names.
    gl.are_textures_resident(unsafe { slice(names, count, "textures") }?)
}

pub unsafe fn prioritize_textures(
    gl: &mut Context,
    count: usize,
    names: *const u32,
    priorities: *const f32,
) -> GlResult {
    // SAFETY: the call gives `count` of each.
    let (names, priorities) =
        unsafe { (slice(names, count, "textures")?, slice(priorities, count, "priorities")?) };
    let (names, priorities) = (try_copy(names)?, try_copy(priorities)?);
    gl.listed(move |gl| gl.prioritize_textures(&names, &priorities))
}

pub fn tex_filter_func(
    gl: &mut Context,
    target: u32,
    filter: u32,
    count: i32,
    weights: Input<f32>,
) -> GlResult {
    gl.tex_filter_func(target, filter, count, &weights)
}

pub fn get_tex_image(
    gl: &mut Context,
    target: u32,
    level: i32,
    format: u32,
    kind: u32,
    mut data: Output,
) -> GlResult {
    gl.get_tex_image(target, level, ClientTarget::new(gl.features, format, kind, &mut data)?)
}

pub fn get_compressed_tex_image(gl: &mut Context, target: u32, level: i32, mut data: Output) -> GlResult {
    gl.get_compressed_tex_image(target, level, &mut data)
}

/// Declares handlers that take a name, a level, three offsets and three sizes. Their bodies get those as a box.
macro_rules! box_handlers {
    ($($name:ident($gl:ident, $texture:ident, $texels:ident $(, $argument:ident: $kind:ty)*) $body:block)*) => {$(
        pub fn $name(
            $gl: &mut Context, $texture: u32, level: i32, x: i32, y: i32, z: i32,
            width: usize, height: usize, depth: usize $(, $argument: $kind)*
        ) -> GlResult {
            let $texels = TexelBox { level, offset: [x, y, z], size: [width, height, depth] };
            $body
        }
    )*};
}

box_handlers! {
    get_sub_image(gl, texture, texels, format: u32, kind: u32, room: i32, data: Output) {
        gl.get_texture_sub_image(texture, texels, ClientTarget::new(gl.features, format, kind, &mut data.within(room))?)
    }
    get_compressed_sub_image(gl, texture, texels, room: i32, data: Output) {
        gl.get_compressed_texture_sub_image(texture, texels, &mut data.within(room))
    }
    clear_sub_image(gl, texture, texels, format: u32, kind: u32, data: Input) {
        gl.clear_texture(texture, texels.level, Some(texels), [format, kind], &data)
    }
}

pub fn clear_image(
    gl: &mut Context,
    texture: u32,
    level: i32,
    format: u32,
    kind: u32,
    data: Input,
) -> GlResult {
    gl.clear_texture(texture, level, None, [format, kind], &data)
}

pub fn copy_image(
    gl: &mut Context,
    source: u32,
    source_target: u32,
    source_level: i32,
    source_x: i32,
    source_y: i32,
    source_z: i32,
    destination: u32,
    target: u32,
    level: i32,
    x: i32,
    y: i32,
    z: i32,
    width: usize,
    height: usize,
    depth: usize,
) -> GlResult {
    let size = [width, height, depth];
    let read = TexelBox { level: source_level, offset: [source_x, source_y, source_z], size };
    gl.copy_image(
        [source, source_target],
        read,
        [destination, target],
        TexelBox { level, offset: [x, y, z], size },
    )
}

pub fn egl_image_target_texture(gl: &mut Context, target: Target, image: usize) -> GlResult {
    gl.egl_image_target_texture(target, images::find(image))
}

pub fn egl_image_target_renderbuffer(gl: &mut Context, target: RenderbufferTarget, image: usize) -> GlResult {
    gl.egl_image_target_renderbuffer(target, images::find(image))
}

fn destination(target: u32, level: i32, given: &[i32]) -> Destination {
    Destination { target, level, offset: std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(0)) }
}

/// Declares the image commands of one dimension. They take an offset and a size for each axis.
macro_rules! image_handlers {
    ($([$($offset:ident)+] [$($side:ident)+] $format_type:ident $image:ident $sub_image:ident;)*) => {$(
        pub fn $image(
            gl: &mut Context, target: u32, level: i32, internal_format: $format_type, $($side: i32,)+
            border: i32, format: u32, kind: u32, data: Input,
        ) -> GlResult {
            let definition = Definition { target, level, internal_format: internal_format as u32, border };
            gl.tex_image(definition, ClientImage { size: &[$($side),+], format, kind, memory: &data })
        }

        pub fn $sub_image(
            gl: &mut Context, target: u32, level: i32, $($offset: i32,)+ $($side: i32,)+
            format: u32, kind: u32, data: Input,
        ) -> GlResult {
            let image = ClientImage { size: &[$($side),+], format, kind, memory: &data };
            gl.tex_sub_image(destination(target, level, &[$($offset),+]), image)
        }
    )*};
}
image_handlers! {
    [x] [width] i32 tex_image_1d tex_sub_image_1d;
    [x y] [width height] i32 tex_image_2d tex_sub_image_2d;
    [x y z] [width height depth] i32 tex_image_3d tex_sub_image_3d;
    [x y z w] [width height depth size4d] u32 tex_image_4d tex_sub_image_4d;
}

/// Like `image_handlers`, for compressed images.
macro_rules! compressed_handlers {
    ($([$($offset:ident)+] [$($side:ident)+] $image:ident $sub_image:ident;)*) => {$(
        pub fn $image(
            gl: &mut Context, target: u32, level: i32, format: u32, $($side: i32,)+
            border: i32, length: i32, data: Input,
        ) -> GlResult {
            let image = CompressedImage { size: &[$($side),+], format, length, memory: &data };
            gl.compressed_tex_image(Definition { target, level, internal_format: format, border }, image)
        }

        pub fn $sub_image(
            gl: &mut Context, target: u32, level: i32, $($offset: i32,)+ $($side: i32,)+
            format: u32, length: i32, data: Input,
        ) -> GlResult {
            let image = CompressedImage { size: &[$($side),+], format, length, memory: &data };
            gl.compressed_tex_sub_image(destination(target, level, &[$($offset),+]), image)
        }
    )*};
}
compressed_handlers! {
    [x] [width] compressed_tex_image_1d compressed_tex_sub_image_1d;
    [x y] [width height] compressed_tex_image_2d compressed_tex_sub_image_2d;
    [x y z] [width height depth] compressed_tex_image_3d compressed_tex_sub_image_3d;
}
