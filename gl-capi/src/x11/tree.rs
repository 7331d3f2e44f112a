//! What the X server knows of the windows around one of ours.

use super::Connection;
use crate::platform::frames::{Member, WindowTree};
use gl_capture::Placement;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt as _, MapState};
use x11rb::xcb_ffi::XCBConnection;

const TITLE_WORDS: u32 = 256;

pub struct XWindow<'a> {
    pub connection: &'a Connection,
    pub id: u32,
    pub size: [u32; 2],
}

/// `window`, its parent, and so on, but not the root.
fn lineage(xcb: &XCBConnection, window: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(window), |&window| {
        let tree = xcb.query_tree(window).ok()?.reply().ok()?;
        (tree.parent != tree.root && tree.parent != x11rb::NONE).then_some(tree.parent)
    })
}

/// `None` if `child` is unmapped or gone.
fn place_child(xcb: &XCBConnection, child: u32, parent: Placement) -> Option<Member> {
    if xcb.get_window_attributes(child).ok()?.reply().ok()?.map_state == MapState::UNMAPPED {
        return None;
    }
    let geometry = xcb.get_geometry(child).ok()?.reply().ok()?;
    let border = i32::from(geometry.border_width);
    let left = parent.origin[0] + i32::from(geometry.x) + border;
    let top = parent.origin[1] + i32::from(geometry.y) + border;
    let visible = [
        parent.visible[0].max(left),
        parent.visible[1].max(top),
        parent.visible[2].min(left + i32::from(geometry.width)),
        parent.visible[3].min(top + i32::from(geometry.height)),
    ];
    let size = [geometry.width.into(), geometry.height.into()];
    Some(Member { id: child, size, placement: Placement { origin: [left, top], visible } })
}

/// `outermost` and all that is mapped in it, each before what covers it.
fn stacked(xcb: &XCBConnection, outermost: u32) -> Option<Vec<Member>> {
    let geometry = xcb.get_geometry(outermost).ok()?.reply().ok()?;
    let size = [geometry.width.into(), geometry.height.into()];
    let mut waiting = vec![Member { id: outermost, size, placement: Placement::whole(size) }];
    let mut members = Vec::new();
    while let Some(member) = waiting.pop() {
        let children = xcb.query_tree(member.id).ok()?.reply().map(|tree| tree.children).unwrap_or_default();
        waiting.extend(children.iter().rev().filter_map(|&child| place_child(xcb, child, member.placement)));
        members.push(member);
    }
    Some(members)
}

fn property_text(xcb: &XCBConnection, window: u32, property: u32) -> Option<String> {
    let reply =
        xcb.get_property(false, window, property, AtomEnum::ANY, 0, TITLE_WORDS).ok()?.reply().ok()?;
    (!reply.value.is_empty()).then(|| String::from_utf8_lossy(&reply.value).into_owned())
}

impl WindowTree for XWindow<'_> {
    fn id(&self) -> u32 {
        self.id
    }

    fn family(&self, known: &[u32]) -> Vec<Member> {
        let ask = |xcb: &XCBConnection| {
            let outermost = lineage(xcb, self.id).filter(|window| known.contains(window)).last()?;
            let mut members = stacked(xcb, outermost)?;
            members.retain(|member| known.contains(&member.id));
            Some(members)
        };
        let asked = if known.len() > 1 { self.connection.with(ask) } else { None };
        asked.unwrap_or_else(|| {
            vec![Member { id: self.id, size: self.size, placement: Placement::whole(self.size) }]
        })
    }

    fn title(&self) -> String {
        let ask = |xcb: &XCBConnection| {
            let unicode_name = xcb.intern_atom(false, b"_NET_WM_NAME").ok()?.reply().ok()?.atom;
            let names = [unicode_name, AtomEnum::WM_NAME.into()];
            let title = |window| names.into_iter().find_map(|name| property_text(xcb, window, name));
            lineage(xcb, self.id).filter_map(title).last()
        };
        self.connection.with(ask).unwrap_or_default()
    }
}
