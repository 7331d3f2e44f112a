//! Puts a window and its subwindows together into frames.
//!
//! Each presents on its own. A frame ends once all that took part in the last one have presented, or else just before
//! one presents a second time. So a subwindow that is drawn once, or never, holds nothing up.

use super::shot::Shot;
use gl_capture::{Part, Picture, Placement};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A window that has a surface, placed in the outermost such window that holds it.
#[derive(Clone, Copy)]
pub struct Member {
    pub id: u32,
    pub size: [u32; 2],
    pub placement: Placement,
}

/// A window, and what the window system knows of those around it.
pub trait WindowTree {
    fn id(&self) -> u32;
    /// The outermost of `known` that holds this window or is it, and then those mapped in that, from the bottom up.
    fn family(&self, known: &[u32]) -> Vec<Member>;
    fn title(&self) -> String;
}

/// What a family of windows shows at one moment.
pub struct View {
    /// The first is the whole.
    layers: Vec<(Placement, Arc<Shot>)>,
    pub ends_frame: bool,
}

impl View {
    pub fn alone(shot: Arc<Shot>) -> Self {
        Self { layers: vec![(Placement::whole(shot.picture.size), shot)], ends_frame: true }
    }

    pub fn has_swap(&self) -> bool {
        self.layers.iter().any(|(_, shot)| shot.is_swap)
    }

    pub fn picture(&self) -> Cow<'_, Picture> {
        let mut picture = Cow::Borrowed(&self.layers[0].1.picture);
        for (placement, shot) in &self.layers[1..] {
            paste(picture.to_mut(), &shot.picture, *placement);
        }
        picture
    }

    pub fn encoded_parts(&self) -> Vec<u8> {
        let encode = |(placement, shot): &(Placement, Arc<Shot>)| {
            Some(Part::encode(*placement, shot.encoded_journal.as_ref()?))
        };
        self.layers.iter().filter_map(encode).flatten().collect()
    }
}

fn paste(whole: &mut Picture, part: &Picture, placement: Placement) {
    let [width, height] = whole.size;
    let [left, top] = placement.origin.map(i32::cast_unsigned);
    for y in 0..part.size[1] {
        for x in 0..part.size[0] {
            let place = [x.wrapping_add(left), y.wrapping_add(top)];
            if place[0] < width && place[1] < height && placement.shows(place) {
                whole.pixels[(place[1] * width + place[0]) as usize] =
                    part.pixels[(y * part.size[0] + x) as usize];
            }
        }
    }
}

struct Window {
    surfaces: usize,
    latest: Option<Arc<Shot>>,
    /// It is new, or took part in the last frame.
    is_awaited: bool,
    /// It has taken part in this one.
    has_presented: bool,
}

#[derive(Default)]
pub struct Windows(BTreeMap<u32, Window>);

impl Windows {
    pub fn add(&mut self, id: u32) {
        let new = Window { surfaces: 0, latest: None, is_awaited: true, has_presented: false };
        self.0.entry(id).or_insert(new).surfaces += 1;
    }

    pub fn remove(&mut self, id: u32) {
        let Some(window) = self.0.get_mut(&id) else { return };
        window.surfaces -= 1;
        if window.surfaces == 0 {
            self.0.remove(&id);
        }
    }

    pub fn ids(&self) -> Vec<u32> {
        self.0.keys().copied().collect()
    }

    pub fn origin(&self, id: u32, family: &[Member]) -> [i32; 2] {
        let outermost = self.0.get(&family[0].id);
        let stands_alone = outermost.is_none_or(|window| window.latest.is_none() && !window.is_awaited);
        match family.iter().find(|member| member.id == id) {
            Some(member) if !stands_alone => member.placement.origin,
            _ => [0; 2],
        }
    }

    /// Gives the frame that this shows to have ended, if any, and then what the family shows now.
    pub fn present(&mut self, id: u32, shot: Arc<Shot>, family: &[Member]) -> Vec<View> {
        let mut views = Vec::new();
        if self.0.get(&id).is_some_and(|window| window.has_presented) {
            self.end_frame(family);
            views.extend(self.view(id, family, true));
        }
        let Some(window) = self.0.get_mut(&id) else { return vec![View::alone(shot)] };
        window.latest = Some(shot);
        // One that is unmapped is in no frame.
        window.has_presented = family.iter().any(|member| member.id == id);
        if !window.has_presented {
            return views;
        }

        let mut windows = family.iter().filter_map(|member| self.0.get(&member.id));
        let is_whole = windows.all(|window| window.has_presented || !window.is_awaited);
        if is_whole {
            self.end_frame(family);
        }
        views.extend(self.view(id, family, is_whole));
        views
    }

    fn end_frame(&mut self, family: &[Member]) {
        for member in family {
            if let Some(window) = self.0.get_mut(&member.id) {
                window.is_awaited = std::mem::take(&mut window.has_presented);
            }
        }
    }

    /// While the outermost window has shown nothing, window `id` stands alone.
    fn view(&self, id: u32, family: &[Member], ends_frame: bool) -> Option<View> {
        let latest = |id| self.0.get(&id)?.latest.clone();
        if latest(family[0].id).is_none() {
            return Some(View { ends_frame, ..View::alone(latest(id)?) });
        }
        let layers = family.iter().filter_map(|member| Some((member.placement, latest(member.id)?)));
        Some(View { layers: layers.collect(), ends_frame })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OUTER: u32 = 1;
    const INNER: u32 = 2;

    /// The greys of each frame, when the windows present these greys in turn.
    fn frames(presents: &[(u32, u8)]) -> Vec<Vec<u8>> {
        let inner = Placement { origin: [1, 0], visible: [1, 0, 2, 1] };
        let family = [
            Member { id: OUTER, size: [2, 1], placement: Placement::whole([2, 1]) },
            Member { id: INNER, size: [2, 1], placement: inner },
        ];
        let mut windows = Windows::default();
        windows.add(OUTER);
        windows.add(INNER);
        let present = |&(id, grey): &(u32, u8)| {
            let picture = Picture { size: [2, 1], pixels: vec![[grey; 3]; 2] };
            windows.present(id, Arc::new(Shot { picture, encoded_journal: None, is_swap: true }), &family)
        };
        let frames = presents.iter().flat_map(present).filter(|view| view.ends_frame);
        frames.map(|view| view.picture().pixels.iter().map(|pixel| pixel[0]).collect()).collect()
    }

    #[test]
    fn a_frame_waits_for_each_window_in_either_order() {
        assert_eq!(frames(&[(OUTER, 1), (INNER, 2), (INNER, 3), (OUTER, 4)]), [[1, 2], [4, 3]]);
    }

    #[test]
    fn a_window_that_rests_is_kept_and_not_waited_for() {
        let presents = [(OUTER, 1), (INNER, 2), (INNER, 3), (INNER, 4), (INNER, 5)];
        assert_eq!(frames(&presents), [[1, 2], [1, 3], [1, 4], [1, 5]]);
    }

    #[test]
    fn a_subwindow_stands_alone_in_a_window_that_never_presents() {
        assert_eq!(frames(&[(INNER, 1), (INNER, 2)]), [[1, 1], [2, 2]]);
    }
}
