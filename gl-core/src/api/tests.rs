use super::*;
use crate::consts::*;
use crate::texture::{InternalFormat, TextureParameter};
use crate::{Context, FromGl};

const FIRST_RELEASE: Api = Api { version: Version::new(2, 1), cap: Some(Version::new(2, 1)), ..Api::WHOLE };
const CORE: Api = Api { profile: Profile::Core, version: Version::new(3, 3), cap: None };

fn context(api: Api) -> Context {
    Context::new(Default::default(), api, false)
}

#[test]
fn a_cap_hides_the_enums_formats_and_state_of_later_versions() {
    for (api, is_shown) in [(FIRST_RELEASE, false), (Api::WHOLE, true)] {
        let features = api.features();
        assert_eq!(TextureParameter::admit(GL_TEXTURE_SWIZZLE_R, "pname", features).is_ok(), is_shown);
        assert_eq!(InternalFormat::find_in(features, GL_RG16F).is_some(), is_shown);
        assert_eq!(context(api).enable(GL_FRAMEBUFFER_SRGB).is_ok(), is_shown);
        assert_eq!(context(api).get(GL_CLAMP_READ_COLOR).is_ok(), is_shown);
    }
}

#[test]
fn a_cap_shows_the_extensions_of_its_own_version() {
    let features = Api { cap: Some(Version::new(3, 3)), ..Api::WHOLE }.features();
    assert!(features.has(Feature::ARB_sampler_objects));
    assert!(!features.has(Feature::ARB_texture_storage));
}

#[test]
fn a_core_profile_lacks_fixed_function_state() {
    let mut gl = context(CORE);
    assert!(gl.enable(GL_LIGHTING).is_err());
    assert!(gl.get(GL_FOG_COLOR).is_err());
    assert!(gl.enable(GL_DEPTH_TEST).is_ok());
    assert!(!CORE.extensions().any(|name| name == "GL_ARB_multitexture"));
}

#[test]
fn es_has_what_its_version_took_in_without_advertising_it() {
    let es = |major| Api { profile: Profile::Es, version: Version::new(major, 0), cap: None };
    assert!(!es(2).features().has(Feature::ARB_texture_storage));
    assert!(es(3).features().has(Feature::ARB_texture_storage));
    assert!(!es(3).extensions().any(|name| name == "GL_ARB_texture_storage"));
}

#[test]
fn only_compatibility_profiles_share_framebuffer_objects() {
    for (api, is_shared) in [(Api::WHOLE, 1), (CORE, 0)] {
        let mut first = context(api);
        let mut second = Context::new(first.shared.clone(), api, false);
        let mut names = [0];
        first.gen_framebuffers(&mut names).unwrap();
        first.bind_framebuffer(FromGl::from_gl(GL_FRAMEBUFFER, "target").unwrap(), names[0]).unwrap();
        assert_eq!(second.is_framebuffer(names[0]), Ok(is_shared));
    }
}
