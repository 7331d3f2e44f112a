//! Reads the registry's XML.

use crate::{Api, CType, Command, Constant, Feature, Parameter, Registry};
use roxmltree::{Document, Node};

pub fn registry(xml: &[u8], api: Api) -> Registry {
    let text = std::str::from_utf8(xml).expect("the registry is UTF-8");
    let document = Document::parse(text).expect("the registry is well formed");
    let root = document.root_element();
    let grouped = |group, tag| children(root, group).flat_map(move |node| children(node, tag));
    Registry {
        commands: grouped("commands", "command").map(command).collect(),
        constants: grouped("enums", "enum")
            .filter(|node| applies_to(api, node))
            .map(|node| Constant { name: attribute(node, "name"), value: attribute(node, "value") })
            .collect(),
        features: children(root, "feature")
            .chain(grouped("extensions", "extension"))
            .map(|node| feature(node, api))
            .collect(),
    }
}

fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn attribute(node: Node, name: &str) -> String {
    node.attribute(name).unwrap_or_default().to_owned()
}

fn applies_to(api: Api, node: &Node) -> bool {
    node.attribute("api").is_none_or(|only| match api {
        Api::Gles => only == "gles2",
        _ => !only.starts_with("gles") && !only.starts_with("glsc"),
    })
}

fn command(node: Node) -> Command {
    let prototype = declaration(children(node, "proto").next().expect("a command has a prototype"));
    // The registry does not say that the commands of `OES_texture_3D` are those of later versions.
    let unstated_alias = prototype.name.strip_suffix("3DOES").map(|stem| format!("{stem}3D"));
    Command {
        name: prototype.name,
        result: prototype.c_type,
        parameters: children(node, "param").map(declaration).collect(),
        alias_of: children(node, "alias").next().map(|alias| attribute(alias, "name")).or(unstated_alias),
    }
}

fn declaration(node: Node) -> Parameter {
    let (mut name, mut spelling) = (String::new(), String::new());
    for child in node.children() {
        let text = child.text().unwrap_or_default();
        if child.has_tag_name("name") {
            name = text.to_owned();
        } else if text.starts_with('[') {
            spelling.push('*');
        } else {
            spelling.push_str(text);
        }
    }
    Parameter { name, c_type: CType(spelling.trim().to_owned()) }
}

fn feature(node: Node, api: Api) -> Feature {
    let listed = |list, tag| {
        children(node, list)
            .filter(|node| applies_to(api, node))
            .flat_map(|require| children(require, tag))
            .map(|item| attribute(item, "name"))
            .collect()
    };
    Feature {
        name: attribute(node, "name"),
        commands: listed("require", "command"),
        removed_commands: listed("remove", "command"),
        constants: listed("require", "enum"),
    }
}
