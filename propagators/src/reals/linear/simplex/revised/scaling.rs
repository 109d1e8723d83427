//! A unit for each variable, in which coefficients and bounds are all as near to 1 as they can be.

use super::storage::Lines;

const MOST_PASSES: usize = 24;

/// Passes end once no unit moves by more than this many binary orders.
const SETTLED: f32 = 0.5;

/// Units stay this many binary orders from 1 at most, so that they and their ratios are floats.
const MOST_ORDERS: f32 = 500.0;

/// The binary logarithm of a float's size, to within 0.1.
fn order(value: f64) -> f32 {
    (value.abs().to_bits() >> 42) as f32 / 1024.0 - 1023.0
}

/// Powers of two, for the `width` columns of `rows` and then for the rows. They minimise the squared
/// logarithms of the coefficients, as Curtis and Reid proposed. That leaves one common factor, which
/// is chosen to suit `sizes`: values that variables are known to take.
pub(super) fn units(
    rows: &Lines,
    width: usize,
    sizes: impl Iterator<Item = (usize, f64)>,
) -> Vec<f64> {
    let mut orders = vec![0.0_f32; width + rows.len()];
    let mut pulls = vec![(0.0_f32, 0.0_f32); width];
    for _ in 0..MOST_PASSES {
        for row in 0..rows.len() {
            let line = rows.line(row);
            let sum: f32 = line.iter().map(|&(at, a)| order(a) + orders[at as usize]).sum();
            let mean = sum / line.len().max(1) as f32;
            orders[width + row] = mean;
            for &(at, a) in line {
                let (sum, count) = &mut pulls[at as usize];
                (*sum, *count) = (*sum + mean - order(a), *count + 1.0);
            }
        }
        let mut moved = 0.0_f32;
        for (order, pull) in orders.iter_mut().zip(&mut pulls) {
            let (sum, count) = std::mem::take(pull);
            let mean = sum / count.max(1.0);
            moved = moved.max((mean - std::mem::replace(order, mean)).abs());
        }
        if moved < SETTLED {
            break;
        }
    }
    let sizes = sizes.filter(|(_, size)| size.is_normal());
    let mut sizes: Vec<f32> = sizes.map(|(at, size)| order(size) - orders[at]).collect();
    // Below the median, since a bound that is far away is commoner than one that is very near.
    let rank = sizes.len() / 3;
    let common =
        if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(rank, f32::total_cmp).1 };
    let unit = |order: f32| {
        let biased = (order + common).clamp(-MOST_ORDERS, MOST_ORDERS) + 1023.5;
        f64::from_bits((biased as u64) << 52)
    };
    orders.into_iter().map(unit).collect()
}
