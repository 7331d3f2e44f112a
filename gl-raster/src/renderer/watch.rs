//! Reports what each flush does to one pixel.

use super::Renderer;
use crate::resource::Rect;
use crate::resource::pixel_history::PixelEvent;

/// A flush with more events than this keeps the last.
const MOST_EVENTS: usize = 1000;

pub(super) struct Watch {
    pub pixel: Rect,
    history: PixelHistory,
}

#[derive(Default)]
pub struct PixelHistory {
    /// How many came before `events`.
    pub omitted: usize,
    pub events: std::collections::VecDeque<PixelEvent>,
}

impl Watch {
    pub fn note(&mut self, event: PixelEvent) {
        let history = &mut self.history;
        if history.events.len() == MOST_EVENTS {
            history.events.pop_front();
            history.omitted += 1;
        }
        history.events.push_back(event);
    }
}

impl Renderer {
    /// Until [`Self::stop_watching`], a flush first finds what its one command will do to this pixel, in the first
    /// layer. That changes nothing that is drawn.
    pub fn watch(&mut self, [x, y]: [i32; 2]) {
        self.watch = Some(Watch { pixel: Rect::new(x, y, 1, 1), history: PixelHistory::default() });
    }

    pub fn stop_watching(&mut self) -> PixelHistory {
        self.watch.take().map(|watch| watch.history).unwrap_or_default()
    }
}
