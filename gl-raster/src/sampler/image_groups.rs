//! Sorts the vectors of a batch by the image that they read.
//!
//! A batch often spans two levels or two faces, but few of its vectors do. The others load from one base address and
//! share one check of their indices.

use super::detail::BatchFilter;
use crate::simd::{BATCH, I, Isa, simd};

/// Vectors whose lanes all read one image.
#[derive(Clone, Copy, Default)]
pub struct ImageGroup {
    pub image: u16,
    pub vectors: u16,
}

#[derive(Default)]
pub struct ImageGroups {
    groups: [ImageGroup; BATCH],
    count: usize,
    /// The vectors whose lanes read different images.
    pub mixed: u16,
}

impl ImageGroups {
    #[inline(always)]
    pub fn of<S: Isa>(s: S, job: &BatchFilter) -> Self {
        let mut groups = Self::default();
        match job.level.only_image() {
            Some(image) => groups.add(image as u16, job.vector_bits),
            None => sort(s, job, &mut groups),
        }
        groups
    }

    #[inline(always)]
    pub fn uniform(&self) -> &[ImageGroup] {
        &self.groups[..self.count]
    }

    #[inline(always)]
    fn add(&mut self, image: u16, vectors: u16) {
        match self.groups[..self.count].iter_mut().rfind(|group| group.image == image) {
            Some(group) => group.vectors |= vectors,
            None => {
                self.groups[self.count] = ImageGroup { image, vectors };
                self.count += 1;
            }
        }
    }
}

#[simd]
fn sort<S: Isa>(s: S, job: &BatchFilter, groups: &mut ImageGroups) {
    let image_count = job.texture.mipmaps().images.len();
    for vector in job.vectors() {
        let images = job.image_numbers(s, vector);
        let first = images.lanes().0[0];
        let is_uniform = images.eq(I::word(s, first)).bits() == u16::MAX;
        if is_uniform && (first as usize) < image_count {
            groups.add(first as u16, 1 << vector);
        } else {
            groups.mixed |= 1 << vector;
        }
    }
}
