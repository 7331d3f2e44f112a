//! Holds what we advertise against the registry.

use super::exports::{FEATURES, IMPLEMENTED};
use gl_core::api::Version;
use gl_registry::{Api, Registry};
use std::collections::BTreeSet;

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
fn the_registry_is_asked_for_exactly_what_opengl_es_advertises() {
    let advertised = BTreeSet::from_iter(gl_core::api::Api::ES.extensions().chain([
        "GL_ES_VERSION_2_0",
        "GL_ES_VERSION_3_0",
        "GL_ES_VERSION_3_1",
        "GL_ES_VERSION_3_2",
    ]));
    assert_eq!(BTreeSet::from_iter(gl_registry::ES_FEATURES.split_whitespace()), advertised);
}

#[test]
fn opengl_es_has_the_feature_of_each_of_its_functions() {
    let features = gl_core::api::Api::ES.features();
    for name in Registry::load(Api::Gles).es_features().flat_map(|feature| &feature.commands) {
        let place = IMPLEMENTED.iter().position(|(known, _)| known == name);
        assert!(place.is_some_and(|place| features.allow(FEATURES[place])), "{name}");
    }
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
