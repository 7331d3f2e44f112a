//! Holds what we advertise against the registry.

use super::exports::IMPLEMENTED;
use gl_core::api::Version;
use gl_registry::{Api, Registry};

fn version(feature: &str) -> Option<Version> {
    let (major, minor) = feature.strip_prefix("GL_VERSION_")?.split_once('_')?;
    Version::of_opengl(major.parse().ok()?, minor.parse().ok()?)
}

#[test]
fn every_function_of_the_advertised_version_and_extensions_is_implemented() {
    let registry = Registry::load(Api::Gl);
    let is_advertised = |name: &str| {
        version(name).is_some_and(|version| version <= Version::IMPLEMENTED)
            || gl_core::api::Api::WHOLE.extensions().any(|extension| extension == name)
    };
    let advertised = registry.features.iter().filter(|feature| is_advertised(&feature.name));
    let required: Vec<_> = advertised.flat_map(|feature| &feature.commands).collect();
    for sample in ["glBegin", "glMapBuffer", "glHistogram", "glTexImage4DSGIS"] {
        assert!(required.iter().any(|name| *name == sample), "the derived list lacks {sample}");
    }
    let is_implemented = |name: &str| IMPLEMENTED.iter().any(|(known, _)| *known == name);
    let missing: Vec<_> = required.iter().filter(|name| !is_implemented(name)).collect();
    assert!(missing.is_empty(), "advertised but not implemented: {missing:?}");
}

#[test]
fn every_advertised_extension_is_registered_and_named_once() {
    // These add nothing that an ARB or SGIS extension lacks, and the registry's XML leaves them out.
    const ONLY_SPECIFIED: [&str; 2] = ["GL_EXT_texture_edge_clamp", "GL_EXT_texture_rectangle"];
    let registry = Registry::load(Api::Gl);
    for name in gl_core::api::Api::WHOLE.extensions() {
        assert!(registry.feature(name).is_some() || ONLY_SPECIFIED.contains(&name), "{name} is unknown");
        assert_eq!(gl_core::api::Api::WHOLE.extensions().filter(|other| *other == name).count(), 1, "{name}");
    }
}
