use super::ColorBuffer::{Back, Front};
use super::*;
use gl_raster::{Image, Rect};

#[derive(Default)]
struct Window {
    size: [u32; 2],
    questions: usize,
    /// The first byte of each picture.
    shown: Vec<u8>,
}

impl Drawable for Window {
    fn size(&mut self) -> [u32; 2] {
        self.questions += 1;
        self.size
    }

    fn present(&mut self, image: &Image, _journal: Option<&gl_capture::Journal>) {
        self.shown.push(image.row(0, 0)[0]);
    }
}

fn buffers(multisample: bool) -> Buffers {
    let config = Config { double_buffered: true, multisample, ..Config::default() };
    Buffers::new(config, Box::new(Window { size: [2, 2], ..Window::default() }))
}

fn window(buffers: &mut Buffers) -> &mut Window {
    buffers.drawable().unwrap()
}

fn first_byte(buffers: &mut Buffers, buffer: ColorBuffer) -> u8 {
    buffers.color(buffer).unwrap().row(0, 0)[0]
}

#[test]
fn the_back_buffer_survives_a_swap_and_drawing_to_the_front() {
    let mut buffers = buffers(false);
    buffers.color_mut(Back).unwrap().bytes_mut().fill(7);
    buffers.swap().unwrap();
    assert_eq!([Front, Back].map(|buffer| first_byte(&mut buffers, buffer)), [7, 7]);
    buffers.color_mut(Front).unwrap().bytes_mut().fill(9);
    assert_eq!([Front, Back].map(|buffer| first_byte(&mut buffers, buffer)), [9, 7]);
    assert_eq!([buffers.flush_front(), buffers.flush_front()], [Ok(true), Ok(false)]);
    buffers.swap().unwrap();
    assert_eq!(window(&mut buffers).shown, [7, 9, 7]);
}

#[test]
fn a_frame_that_replaces_every_color_copies_nothing() {
    let mut buffers = buffers(false);
    buffers.color_mut(Back).unwrap().bytes_mut().fill(7);
    buffers.swap().unwrap();
    assert_eq!(buffers.target(&[Some(Back)], true).unwrap().images[0].row(0, 0)[0], 0);
    assert_eq!(first_byte(&mut buffers, Front), 7);
}

#[test]
fn samples_are_averaged_when_presented() {
    let mut buffers = buffers(true);
    buffers.color_mut(Back).unwrap().row_mut(0, 2).fill(255);
    buffers.swap().unwrap();
    assert_eq!(window(&mut buffers).shown, [64]);
}

#[test]
fn a_new_viewport_finds_a_resize_and_keeps_the_contents() {
    let mut buffers = buffers(false);
    buffers.color_mut(Back).unwrap().bytes_mut().fill(7);
    window(&mut buffers).size = [5, 3];
    buffers.viewport_changed(Rect::default());
    assert_eq!(buffers.color(Back).unwrap().size(), [5, 3, 1]);
    assert_eq!(first_byte(&mut buffers, Back), 7);
    assert_eq!(window(&mut buffers).questions, 2);
}
