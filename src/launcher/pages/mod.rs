//! Self-contained HTML pages.
//!
//! A page's markup is fixed. All that comes from the program is in one block of JSON, and the scripts put it into the
//! document only as text. The page's policy forbids it to fetch anything.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use std::io::Write;

pub struct Page {
    title: &'static str,
    body: &'static str,
    script: &'static str,
}

impl Page {
    pub const REPORT: Self = Self {
        title: "Tessera report",
        body: include_str!("report.html"),
        script: include_str!("report.js"),
    };
    pub const INSPECTOR: Self = Self {
        title: "Tessera inspector",
        body: include_str!("inspector.html"),
        script: include_str!("inspector.js"),
    };

    pub fn with(&self, data: &serde_json::Value) -> String {
        // In JSON a `<` can only be inside a string, and without one nothing can end the block.
        let data = data.to_string().replace('<', "\\u003c");
        format!(
            include_str!("frame.html"),
            title = self.title,
            style = include_str!("style.css"),
            body = self.body,
            data = data,
            common = include_str!("common.js"),
            script = self.script,
        )
    }
}

pub fn png_address(file: &[u8]) -> String {
    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(file))
}

/// For `unpack` in `common.js`.
pub fn packed(bytes: &[u8]) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    let deflated = encoder.write_all(bytes).and_then(|()| encoder.finish());
    BASE64_STANDARD.encode(deflated.expect("a vector takes any length"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_can_end_the_block_of_data() {
        let label = "</script><img src=x><!--";
        let page = Page::REPORT.with(&label.into());
        let (_, block) = page.split_once("id=\"data\">").unwrap();
        let (block, _) = block.split_once('<').unwrap();
        assert_eq!(serde_json::from_str::<String>(block).unwrap(), label);
    }
}
