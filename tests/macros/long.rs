//! Long lists and blocks, which must neither change their meaning nor fill the stack.

use propagators::prelude::*;
use propagators::{ErrorKind, query, rules};

use crate::Outcome;

/// Calls `$call!` with `$item` written out two to the power of the number of `$twice`s times.
macro_rules! doubled {
    ($call:ident, [$($item:tt)*]) => { $call!($($item)*) };
    ($call:ident, [$($item:tt)*] $twice:tt $($more:tt)*) => {
        doubled!($call, [$($item)* $($item)*] $($more)*)
    };
}

fn on_a_small_stack(test: fn() -> Outcome) -> Outcome {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap()
}

#[test]
#[allow(clippy::large_stack_arrays, reason = "the rows are a constant")]
fn thousands_of_literals_take_no_stack() -> Outcome {
    macro_rules! among {
        ($($members:literal,)*) => {{
            let mut net = Network::new();
            let t = network!(net, {
                let n: Int in [$($members,)* 9];
                let x: Rational in [$($members,)* 0.1];
            })?;
            network!(net, { let k: Int; table([t.n, k], [$([$members, 0],)* [9, 1]]); })?;
            net.set(t.n, 9)?;
            net.set(t.n, -2)?;
            net.set(t.x, 0.1)?;
            assert_eq!(net.set(t.n, 2).unwrap_err().kind(), ErrorKind::Conflict);
            assert_eq!(net.set(t.x, 0.2).unwrap_err().kind(), ErrorKind::Conflict);
            let program = rules! { last([X], X); last([_ | Xs], X) :- last(Xs, X); };
            let answer = query!(program, last([$($members,)* 9], X)).next().unwrap()?;
            assert_eq!(answer.get::<i64>("X")?, 9);
            Ok(())
        }};
    }
    on_a_small_stack(|| doubled!(among, [1, -2, 3, 4,] 8 16 32 64 128 256 512 1024 2048 4096))
}

#[test]
fn cells_and_shared_terms_outlast_their_piece() -> Outcome {
    macro_rules! counted {
        ($($one:tt)*) => {{
            let (mut net, late) = (Network::new(), 5);
            let t = network!(net, {
                let x, Upper: Int;
                Upper == x*x + late;
                $(x != -$one;)*
                let late: Int;
                let row: [Int; 2];
                $(x != -$one;)*
                late == x*x + Upper;
                row[1] == late;
            })?;
            net.set(t.x, 3)?;
            assert_eq!([t.Upper, t.late, t.row[1]].map(|cell| net.value(cell)), [14, 23, 23].map(Some));
            Ok(())
        }};
    }
    doubled!(counted, [1 2] 4 8 16 32 64)
}

#[test]
fn long_runs_keep_their_order() -> Outcome {
    macro_rules! runs {
        ($($one:tt)*) => {{
            let (mut net, none, mut count) = (Network::new(), Vec::<i32>::new(), 0);
            let mut next = || {
                count += 1;
                count
            };
            let t = network!(net, {
                let x, total, last: Int;
                total == 0 $(+ $one*{ next() }*x)*;
                last == [$({ next() } + $one),*][x + 61];
                x == 2 $(|| $one/(x - 2) > 0)*;
                none.is_empty() $(|| none[0] == $one)*;
                for i in 0..3 {
                    $(i*x <= 2*$one;)*
                    x != { if i == 1 { break; } 7 };
                }
            })?;
            net.set(t.x, 2)?;
            assert_eq!([net.value(t.total), net.value(t.last)], [Some(64 * 65), Some(129)]);
            Ok(())
        }};
    }
    on_a_small_stack(|| doubled!(runs, [1 1] 4 8 16 32 64))
}
