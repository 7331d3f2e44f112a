//! Writes an exported function for every GL command in the registry.

use crate::bindings::{Binding, Shape};
use gl_registry::{Api, Command, Parameter, Registry};
use std::collections::{BTreeMap, BTreeSet};

pub fn source(registry: &Registry, bindings: &BTreeMap<String, Binding>) -> String {
    for name in bindings.keys() {
        assert!(
            registry.commands.iter().any(|command| command.name == *name),
            "{name} is not in the registry"
        );
    }
    let es_commands = es_commands();
    let mut source = String::new();
    let mut implemented = Vec::new();
    for command in &registry.commands {
        let original = command.alias_of.as_ref().filter(|original| bindings.contains_key(*original));
        let feature = feature(registry, bindings, original.unwrap_or(&command.name));
        let body = match (bindings.get(&command.name), original) {
            (Some(binding), _) => {
                Some(bound_body(command, binding, feature, es_commands.contains(&command.name)))
            }
            (None, Some(original)) => Some(alias_body(command, original)),
            (None, None) => None,
        };
        implemented.extend(body.is_some().then_some((command.name.as_str(), feature)));
        source += &function(command, &body.unwrap_or_else(|| format!("missing(\"{}\")", command.name)));
    }
    source + &lookup_table(implemented)
}

/// Those of our OpenGL ES, and the commands that they are aliases of.
fn es_commands() -> BTreeSet<String> {
    let registry = Registry::load(Api::Gles);
    let mut names: BTreeSet<_> =
        registry.es_features().flat_map(|feature| feature.commands.clone()).collect();
    let aliases = registry.commands.iter().filter(|command| names.contains(&command.name));
    let originals: Vec<_> = aliases.filter_map(|command| command.alias_of.clone()).collect();
    names.extend(originals);
    names
}

/// What a context must have for a command, and for its arguments' constants.
fn requirements(command: &Command, feature: Option<&str>, is_in_es: bool) -> String {
    let needs_desktop = !is_in_es && feature != Some("Compatibility");
    let features = needs_desktop.then_some("Desktop").into_iter().chain(feature);
    let mut statements: String =
        features.map(|feature| format!("gl.features.require_for_command(Feature::{feature})?;\n")).collect();
    // Texture units run past the last that has a name.
    let is_constant = |parameter: &&Parameter| parameter.c_type.0 == "GLenum" && parameter.name != "texture";
    if is_in_es {
        for parameter in command.parameters.iter().filter(is_constant) {
            statements += &format!(
                "gl.features.require_known_enum(\"{}\", {})?;\n",
                parameter.name,
                variable(parameter)
            );
        }
    }
    statements
}

/// The tables name extensions, and the registry knows what core profiles lack.
fn feature<'a>(registry: &Registry, bindings: &'a BTreeMap<String, Binding>, name: &str) -> Option<&'a str> {
    let named = bindings.get(name)?.feature.as_deref();
    named.or_else(|| registry.is_compatibility_only(name).then_some("Compatibility"))
}

fn function(command: &Command, body: &str) -> String {
    let declare = |parameter: &Parameter| format!("{}: {}", variable(parameter), parameter.c_type.to_rust());
    let parameters = list(&command.parameters, declare);
    let (name, result) = (&command.name, command.result.to_rust());
    format!(
        "#[unsafe(no_mangle)]\n#[inline(never)]\npub unsafe extern \"C\" fn {name}({parameters}) -> {result} {{\n{body}\n}}\n"
    )
}

fn alias_body(command: &Command, original: &str) -> String {
    format!("unsafe {{ {original}({}) }}", list(&command.parameters, |p| format!("{} as _", variable(p))))
}

fn bound_body(command: &Command, binding: &Binding, feature: Option<&str>, is_in_es: bool) -> String {
    let parameters = command.parameters.as_slice();
    let last = parameters.last();
    let ends_in_pointer = last.is_some_and(|last| last.c_type.is_pointer());
    let reshaped = match binding.shape {
        Shape::Scalars => 0,
        Shape::Array(count) if !ends_in_pointer => count,
        _ => 1,
    };
    let (plain, tail) = parameters.split_at(parameters.len() - reshaped);
    let mut statements = requirements(command, feature, is_in_es);
    // The handler of such an object takes its target in place of its name, or else nothing.
    let object = binding.object.as_deref();
    let has_target = matches!(object, Some("texture" | "buffer" | "framebuffer" | "renderbuffer"));
    let (named, plain) = plain.split_at(usize::from(object.is_some()));
    statements.extend(plain.iter().map(|p| convert(p, &variable(p))));
    let mut arguments: Vec<_> = plain.iter().map(|p| format!("{}?", variable(p))).collect();
    let tail_names = list(tail, variable);
    match (binding.shape, last) {
        (Shape::Array(count), Some(last)) => {
            let array = match ends_in_pointer {
                true => format!("read_array::<_, {count}>({tail_names}, \"{}\")?", last.name),
                false => format!("[{tail_names}]"),
            };
            statements += &convert(last, &array);
            arguments.push(format!("{}?", variable(last)));
        }
        (Shape::Params, _) => {
            let name = variable(plain.last().expect("params follow their name"));
            let reader = if ends_in_pointer { "read_params" } else { "one_param" };
            statements += &format!("let {tail_names} = {reader}(&{name}, {tail_names});\n");
            arguments.push(format!("{tail_names}?"));
        }
        _ => {}
    }
    if has_target {
        arguments.insert(0, "FromGl::from_gl(target, \"target\")?".to_owned());
    }
    let call = format!("{}(gl, {})", binding.handler, arguments.join(", "));
    let mut gated = match binding.gate.as_str() {
        _ if let Some(object) = object => {
            let target = if has_target { ", target" } else { "" };
            format!("gl.unlisted(move |gl| gl.with_{object}({}, |gl{target}| {call}))", variable(&named[0]))
        }
        "plain" => call,
        "compiled" => compiled_call(&binding.handler, &arguments),
        gate => format!("gl.{gate}(move |gl| {call})"),
    };
    if let Shape::Values = binding.shape {
        gated = format!("write_values({tail_names}, &{gated}?)");
    }
    if command.result.0 == "GLboolean" {
        gated = format!("{gated}.map(u8::from)");
    }
    let enter = if only_copies_floats(command, binding) { "enter_without_arithmetic" } else { "enter" };
    format!("{enter}(\"{}\", |gl| unsafe {{\n{statements}{gated}\n}})", command.name)
}

/// The handler compiles the command itself, so it only remains to leave a bad argument's error in the list.
fn compiled_call(handler: &str, arguments: &[String]) -> String {
    let unwrap = |argument: &String| {
        let result = argument.trim_end_matches('?');
        format!("match {result} {{ Ok(value) => value, Err(error) => return gl.fail_when_run(error) }}")
    };
    format!("{handler}(gl, {})", arguments.iter().map(unwrap).collect::<Vec<_>>().join(", "))
}

/// Such vertex commands are the most frequent of all, and need no check of the floating-point mode.
fn only_copies_floats(command: &Command, binding: &Binding) -> bool {
    let is_exact = |last: &Parameter| matches!(last.c_type.base().as_str(), "GLfloat" | "GLubyte");
    let has_floats = command.parameters.last().is_some_and(is_exact);
    matches!(binding.gate.as_str(), "plain" | "compiled")
        && matches!(binding.shape, Shape::Array(_))
        && has_floats
}

fn convert(parameter: &Parameter, raw: &str) -> String {
    format!("let {} = FromGl::admit({raw}, \"{}\", gl.features);\n", variable(parameter), parameter.name)
}

/// Registry names such as `type` and `ref` are Rust keywords.
fn variable(parameter: &Parameter) -> String {
    format!("{}_", parameter.name)
}

fn list(parameters: &[Parameter], each: impl Fn(&Parameter) -> String) -> String {
    parameters.iter().map(each).collect::<Vec<_>>().join(", ")
}

fn lookup_table(mut commands: Vec<(&str, Option<&str>)>) -> String {
    commands.sort_unstable();
    let mut entries = String::new();
    let mut features = String::new();
    for (name, feature) in commands {
        entries += &format!("(\"{name}\", {name} as *const c_void),\n");
        features += &feature.map_or("None,\n".to_owned(), |feature| format!("Some(Feature::{feature}),\n"));
    }
    format!(
        "/// Sorted by name.\npub const IMPLEMENTED: &[(&str, *const c_void)] = &[\n{entries}];\n\
         /// What a context needs for each of those.\npub const FEATURES: &[Option<Feature>] = &[\n{features}];\n"
    )
}
