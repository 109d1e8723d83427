//! Hash tables. Their keys are mostly small indices, for which the standard hasher is needlessly slow.

pub(crate) use rustc_hash::{FxHashMap as HashMap, FxHashSet as HashSet};

/// The step between the states of the SplitMix64 generator.
pub(crate) const SPLITMIX_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// The bits that SplitMix64 gives next from the state `seed`.
pub(crate) fn scramble(seed: u64) -> u64 {
    let stir = |bits: u64, shift: u32, factor: u64| (bits ^ bits >> shift).wrapping_mul(factor);
    let bits = stir(seed.wrapping_add(SPLITMIX_STEP), 30, 0xbf58_476d_1ce4_e5b9);
    stir(stir(bits, 27, 0x94d0_49bb_1331_11eb), 31, 1)
}
