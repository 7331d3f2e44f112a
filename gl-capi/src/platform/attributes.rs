//! Attribute lists, and matching configs against them.

use super::refusal;

/// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

/// Every attribute of GLX, EGL and OSMesa is among these.
const POSSIBLE_NAMES: std::ops::Range<i32> = 1..1 << 20;

/// Names and values, in the caller's order.
#[derive(Clone, Default)]
pub struct Attributes(pub Vec<(i32, i32)>);

impl Attributes {
    /// # Safety
    /// `list` is null, or names and values up to the name `end`.
    pub unsafe fn read<T: Copy + TryInto<i32>>(list: *const T, end: i32) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::read_with_flags(list, end, &[]) }
    }

    /// # Safety
    /// As for [`Self::read`], but the names in `flags` have no value after them; they stand for 1.
    pub unsafe fn read_with_flags<T: Copy + TryInto<i32>>(
        mut list: *const T,
        end: i32,
        flags: &[i32],
    ) -> Self {
        let mut pairs = Vec::new();
        if list.is_null() {
            return Self(pairs);
        }
        let mut next = || {
            // SAFETY: the loop stops at the list's end.
            let item = unsafe { list.read_unaligned() };
            list = list.wrapping_add(1);
            item.try_into().unwrap_or(i32::MAX)
        };
        loop {
            match next() {
                name if name == end => return Self(pairs),
                // The list is already wrong, and may well have no end.
                name if !POSSIBLE_NAMES.contains(&name) => return Self([pairs, vec![(name, 0)]].concat()),
                name => pairs.push((name, if flags.contains(&name) { 1 } else { next() })),
            }
        }
    }

    /// The last value given for `name`.
    pub fn get(&self, name: i32) -> Option<i32> {
        self.0.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1)
    }

    pub fn has_only(&self, known: impl Fn(i32) -> bool) -> bool {
        self.0.iter().all(|pair| known(pair.0))
    }

    /// The configs that meet every criterion, where `attribute` gives a config's values.
    pub fn select<C: Copy>(
        &self,
        criteria: &[Criterion],
        configs: &[C],
        attribute: impl Fn(&C, i32) -> Option<i32>,
    ) -> Vec<C> {
        let mut matching = configs.to_vec();
        for &(name, default, rule) in criteria {
            let wanted = self.get(name).unwrap_or(default);
            matching.retain(|config| rule.accepts(wanted, attribute(config, name).unwrap_or(0)));
        }
        matching
    }

    /// Says why nothing was selected.
    pub fn explain_no_match<C: Copy>(
        &self,
        criteria: &[Criterion],
        configs: &[C],
        attribute: impl Fn(&C, i32) -> Option<i32>,
    ) {
        let leaves_none = |&last: &usize| self.select(&criteria[..=last], configs, &attribute).is_empty();
        if let Some(culprit) = (0..criteria.len()).find(leaves_none) {
            let (name, default, _) = criteria[culprit];
            let wanted = self.get(name).unwrap_or(default);
            refusal::explain(format_args!(
                "no config matches the request for {wanted} in attribute {name:#x}"
            ));
        }
    }

    /// The sum of the attributes among `names` for which more than zero was asked. Larger sorts first.
    pub fn requested_bits(&self, names: &[i32], value: impl Fn(i32) -> Option<i32>) -> i32 {
        names.iter().filter(|&&name| self.get(name) > Some(0)).filter_map(|&name| value(name)).sum()
    }
}

#[derive(Clone, Copy)]
pub enum Rule {
    Exact,
    AtLeast,
    Mask,
    Ignored,
}

impl Rule {
    fn accepts(self, wanted: i32, actual: i32) -> bool {
        match self {
            _ if wanted == DONT_CARE => true,
            Self::Exact => actual == wanted,
            Self::AtLeast => actual >= wanted,
            Self::Mask => actual & wanted == wanted,
            Self::Ignored => true,
        }
    }
}

/// An attribute's name, the value asked for when the list omits it, and how a config must compare.
pub type Criterion = (i32, i32, Rule);
