//! Describes state once, for its default, its `glGet`, its `glEnable` and its attribute group.

use super::Values;
use crate::api::Feature;

/// A struct of state that `glPushAttrib` saves by cloning it.
pub trait StateGroup {
    /// The feature that `name` belongs to, if this group has it and some contexts lack it.
    fn feature(name: u32) -> Option<Feature>;
    /// What `glGet` gives for `name`, if this group has it.
    fn query(&self, name: u32) -> Option<Values>;
    fn capability(&self, name: u32) -> Option<bool>;
    fn capability_mut(&mut self, name: u32) -> Option<&mut bool>;
    /// Restores the part that `GL_ENABLE_BIT` covers.
    fn copy_capabilities_from(&mut self, saved: &Self);
}

/// Declares a [`StateGroup`]. A field reads `name: Type = default`, then optionally `=> HOW GL_NAME`, where
/// `HOW` is `get`, `normalized` (a `get` of a colour, normal or depth) or `enable`. Last may come `if FEATURE`.
macro_rules! state_group {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field:ident: $kind:ty = $default:expr $(=> $how:ident $constant:ident $(if $feature:ident)?)?),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        $visibility struct $name { $($(#[$field_meta])* pub $field: $kind),* }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        #[allow(unused_variables, reason = "a group may have no capability")]
        impl $crate::base::StateGroup for $name {
            #[inline]
            fn feature(name: u32) -> Option<$crate::api::Feature> {
                $($($(if name == $constant {
                    return Some($crate::api::Feature::$feature);
                })?)?)*
                None
            }

            fn query(&self, name: u32) -> Option<$crate::Values> {
                $($(if name == $constant { return Some(state_group!(@values $how self.$field)); })?)*
                None
            }

            fn capability(&self, name: u32) -> Option<bool> {
                $($(state_group!(@if_enable $how if name == $constant { return Some(self.$field); });)?)*
                None
            }

            fn capability_mut(&mut self, name: u32) -> Option<&mut bool> {
                $($(state_group!(@if_enable $how if name == $constant { return Some(&mut self.$field); });)?)*
                None
            }

            fn copy_capabilities_from(&mut self, saved: &Self) {
                $($(state_group!(@if_enable $how self.$field = saved.$field);)?)*
            }
        }
    };
    (@values normalized $value:expr) => { $crate::ToValues::to_values(&$value).normalized() };
    (@values $how:ident $value:expr) => { $crate::ToValues::to_values(&$value) };
    (@if_enable enable $action:expr) => { $action };
    (@if_enable $how:ident $action:expr) => {};
}

/// State that notes every mutable access, so that no setter can forget to tell the rasterizer.
#[derive(Clone, Debug)]
pub struct Tracked<T> {
    value: T,
    changed: bool,
}

impl<T> Tracked<T> {
    pub fn new(value: T) -> Self {
        Self { value, changed: true }
    }

    /// For a field that no draw depends on.
    #[inline]
    pub fn untracked(&mut self) -> &mut T {
        &mut self.value
    }

    /// Whether it may have changed since the last call.
    #[inline]
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }
}

impl<T: Clone + PartialEq> Tracked<T> {
    /// Takes the value of `saved`, which is no change if they are equal.
    pub fn restore(&mut self, saved: &Self) {
        if self.value != saved.value {
            (**self).clone_from(saved);
        }
    }
}

impl<T: Default> Default for Tracked<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> std::ops::Deref for Tracked<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> std::ops::DerefMut for Tracked<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.changed = true;
        &mut self.value
    }
}
