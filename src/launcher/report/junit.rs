//! A report as one JUnit test case. A wrong drawing is a `failure`, and a run that went wrong is an `error`.

use super::{Report, VERSION};
use crate::failure::Outcome;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::io::Result;

type Xml = Writer<Vec<u8>>;

/// XML has no way at all to write these.
fn legal(text: &str) -> String {
    let is_illegal =
        |letter| matches!(letter, '\0'..' ' | '\u{fffe}' | '\u{ffff}') && !"\t\n\r".contains(letter);
    text.replace(is_illegal, "\u{fffd}")
}

fn fault_element(outcome: Outcome) -> Option<&'static str> {
    match outcome {
        Outcome::Passed => None,
        Outcome::PictureDiffers | Outcome::GlError | Outcome::FrameMissing => Some("failure"),
        Outcome::ProgramFailed | Outcome::TimedOut | Outcome::LauncherFailed => Some("error"),
    }
}

pub fn encode(report: &Report) -> Result<Vec<u8>> {
    let count = |element| if fault_element(report.outcome) == Some(element) { "1" } else { "0" };
    let time = format!("{:.3}", report.seconds);
    let totals = [
        ("name", "tessera"),
        ("tests", "1"),
        ("failures", count("failure")),
        ("errors", count("error")),
        ("time", &time),
    ];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(totals).write_inner_content(|xml| {
        xml.create_element("testsuite").with_attributes(totals).write_inner_content(|xml| {
            write_version(xml)?;
            write_case(xml, report, &time)
        })?;
        Ok(())
    })?;
    Ok(xml.into_inner())
}

fn write_version(xml: &mut Xml) -> Result<()> {
    let version = VERSION.to_string();
    let attributes = [("name", "tessera-report-version"), ("value", &version)];
    xml.create_element("properties").write_inner_content(|xml| {
        xml.create_element("property").with_attributes(attributes).write_empty().map(drop)
    })?;
    Ok(())
}

fn write_case(xml: &mut Xml, report: &Report, time: &str) -> Result<()> {
    let name = legal(&report.command.join(" "));
    let attributes = [("classname", "tessera"), ("name", &name), ("time", time)];
    xml.create_element("testcase").with_attributes(attributes).write_inner_content(|xml| {
        if let Some(element) = fault_element(report.outcome) {
            let outcome = serde_json::to_value(report.outcome)?;
            let message = legal(&report.message);
            let first_line = message.lines().next().unwrap_or_default();
            let attributes = [("type", outcome.as_str().unwrap_or_default()), ("message", first_line)];
            xml.create_element(element)
                .with_attributes(attributes)
                .write_text_content(BytesText::new(&message))?;
        }
        if !report.gl_messages.is_empty() {
            let messages = legal(&report.gl_messages.join("\n"));
            xml.create_element("system-err").write_text_content(BytesText::new(&messages))?;
        }
        Ok(())
    })?;
    Ok(())
}
