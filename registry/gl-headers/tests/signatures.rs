//! Holds the library's functions against the system's headers, as bindgen reads them.

use gl_headers::project_path;
use gl_registry::{Api, Registry};
use std::collections::BTreeMap;
use syn::{FnArg, ForeignItem, Item, ReturnType, Signature, Type};

const SYSTEM_HEADERS: &str = "#define GL_GLEXT_PROTOTYPES\n#define GLX_GLXEXT_PROTOTYPES\n#define EGL_EGLEXT_PROTOTYPES\n\
    #include <GL/glx.h>\n#include <GL/osmesa.h>\n#include <EGL/egl.h>\n#include <EGL/eglext.h>\n";

/// For each function, how its arguments and then its result are passed.
type Signatures = BTreeMap<String, Vec<&'static str>>;

fn passing(rust_type: &Type, aliases: &BTreeMap<String, &Type>) -> &'static str {
    let name = match rust_type {
        Type::Tuple(_) => return "nothing",
        Type::Path(path) => path.path.segments.last().unwrap().ident.to_string(),
        _ => return "word",
    };
    match name.as_str() {
        "u8" | "i8" | "c_char" | "c_schar" | "c_uchar" => "8 bits",
        "u16" | "i16" | "c_short" | "c_ushort" => "16 bits",
        "u32" | "i32" | "c_int" | "c_uint" => "32 bits",
        "u64" | "i64" | "usize" | "isize" | "c_long" | "c_ulong" | "Xid" | "Option" => "word",
        "f32" => "float",
        "f64" => "double",
        _ => passing(aliases.get(&name).unwrap_or_else(|| panic!("unknown type {name}")), aliases),
    }
}

fn signatures(source: &str) -> Signatures {
    let items = syn::parse_file(source).unwrap().items;
    let (mut aliases, mut functions) = (BTreeMap::new(), Vec::<&Signature>::new());
    for item in &items {
        match item {
            Item::Type(alias) => drop(aliases.insert(alias.ident.to_string(), &*alias.ty)),
            Item::Fn(function) if function.sig.abi.is_some() => functions.push(&function.sig),
            Item::ForeignMod(block) => functions.extend(block.items.iter().filter_map(|item| match item {
                ForeignItem::Fn(function) => Some(&function.sig),
                _ => None,
            })),
            _ => {}
        }
    }
    let describe = |function: &Signature| {
        let arguments = function.inputs.iter().map(|argument| match argument {
            FnArg::Typed(argument) => passing(&argument.ty, &aliases),
            FnArg::Receiver(_) => unreachable!("C has no methods"),
        });
        let result = match &function.output {
            ReturnType::Default => "nothing",
            ReturnType::Type(_, result) => passing(result, &aliases),
        };
        (function.ident.to_string(), arguments.chain([result]).collect())
    };
    functions.into_iter().map(describe).collect()
}

fn system() -> Signatures {
    let builder =
        bindgen::builder().header_contents("system.h", SYSTEM_HEADERS).formatter(bindgen::Formatter::None);
    signatures(
        &builder
            .allowlist_function("(gl|egl|OSMesa)[A-Z].*")
            .layout_tests(false)
            .generate()
            .unwrap()
            .to_string(),
    )
}

#[test]
fn generated_entry_points_take_what_the_systems_headers_say() {
    let declare = |command: &gl_registry::Command| {
        let arguments: String =
            command.parameters.iter().map(|p| format!("_: {},", p.c_type.to_rust())).collect();
        format!("extern \"C\" fn {}({arguments}) -> {} {{}}\n", command.name, command.result.to_rust())
    };
    let (ours, system) =
        (signatures(&String::from_iter(Registry::load(Api::Gl).commands.iter().map(declare))), system());
    let common: Vec<_> = ours.keys().filter(|name| system.contains_key(*name)).collect();
    assert!(common.len() > 2500, "only {} functions were compared", common.len());
    let differing: Vec<_> = common.into_iter().filter(|name| ours[*name] != system[*name]).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn window_system_entry_points_take_what_the_systems_headers_say() {
    let system = system();
    for api in ["glx", "egl", "osmesa"] {
        let files = std::fs::read_dir(project_path("gl-capi/src").join(api)).unwrap();
        let ours: Signatures = files
            .flat_map(|file| signatures(&std::fs::read_to_string(file.unwrap().path()).unwrap()))
            .collect();
        assert!(ours.len() > 10, "found few functions for {api}");
        for (name, signature) in ours {
            assert_eq!(system.get(&name), Some(&signature), "{name}");
        }
    }
}
