//! Hash tables. Their keys are mostly small indices, for which the standard hasher is needlessly slow.

pub(crate) use rustc_hash::{FxHashMap as HashMap, FxHashSet as HashSet};
