use super::Isa;
use super::portable::Portable;
use crate::simd::{LANES, dispatch};
use crate::system::SimdLevel;
use bytemuck::must_cast;
use proptest::prelude::*;

type Words = [u32; LANES];

/// Every operation's result. All NaNs count as one, since no stage looks at which it has.
fn results<S: Isa>(s: S, a: Words, b: Words, bits: u16) -> Vec<(&'static str, Words)> {
    let (a, b, mask): (S::V, S::V, _) = (must_cast(a), must_cast(b), s.mask_from_bits(bits));
    let (count, counts) = (u32::from(bits % 16), s.and(b, s.splat(63)));
    let exact = |vector: S::V| must_cast::<_, Words>(vector);
    let float =
        |vector| exact(vector).map(|word| if f32::from_bits(word).is_nan() { u32::MAX } else { word });
    let truth = |mask| [s.mask_bits(mask).into(); LANES];
    let mut all = Vec::new();
    macro_rules! record {
        ($($view:ident: $($name:ident)* => $arguments:tt;)*) => {$($(all.push((stringify!($name), $view(s.$name $arguments)));)*)*};
    }
    record! {
        float: add_f sub_f mul_f div_f min_f max_f => (a, b);
        float: sqrt floor => (a);
        exact: to_half half_to_float => (a);
        exact: negative_h round_to_int truncate_to_int to_float low_half_twice high_half_twice swap_neighbors swap_opposites => (a);
        exact: add sub mul and or xor min max min_unsigned max_unsigned evens_in_fours odds_in_fours => (a, b);
        exact: add_h sub_h saturating_add_h min_h max_h mul_high_h mul_q15_h dot_h => (a, b);
        exact: shift_up shift_down shift_signed shift_up_h => (a, count);
        exact: shift_down_each => (a, counts);
        exact: shift_up_each shift_signed_each => (a, s.and(b, s.splat(31)));
        exact: mask_to_words => (mask);
        truth: words_to_mask => (s.mask_to_words(mask));
        exact: look_up => ([a, b], b);
        exact: select => (mask, a, b);
        truth: eq_f lt_f le_f eq lt => (a, b);
        truth: and_k or_k xor_k => (mask, s.lt(a, b));
    }
    let shuffles = [s.zip::<1>(a, b), s.zip::<2>(a, b), s.zip::<8>(a, b), s.unzip(a, b), s.unzip_pairs(a, b)];
    all.extend(shuffles.into_iter().flatten().map(|vector| ("zip", exact(vector))));

    let mut packed = [0; LANES];
    s.store_compressed(a, bits, &mut packed);
    packed[bits.count_ones() as usize..].fill(0);
    all.extend([
        ("compress", packed),
        ("expand", exact(s.select(mask, s.load_expanded(bits, &exact(a)), b))),
    ]);
    all
}

fn word() -> impl Strategy<Value = u32> {
    let special =
        [0.0, -0.0, 0.5, -0.5, 2.5, 8_388_607.5, -3e9, f32::INFINITY, f32::NAN, 1e-40].map(f32::to_bits);
    let fraction = (-300f32..300.0).prop_map(f32::to_bits);
    prop_oneof![
        any::<u32>(),
        fraction,
        prop::sample::select(special.to_vec()),
        Just(0x8000_8000),
        Just(0x7fff_7fff)
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_level_gives_the_portable_results(a in prop::array::uniform16(word()), b in prop::array::uniform16(word()), bits: u16) {
        let expected = dispatch!(SimdLevel::Baseline, s => results(Portable(fearless_simd::ExtractToken::token(&s)), a, b, bits));
        for level in SimdLevel::available() {
            for (actual, expected) in dispatch!(level, s => results(s, a, b, bits)).iter().zip(&expected) {
                prop_assert_eq!(actual, expected, "at {:?}", level);
            }
        }
    }
}
