use propagators::prelude::*;

fn main() {
    let mut net = Network::new();
    let _ = network!(net, {
        let x: Real;
        #[cfg(feature == "metric")]
        x > 0;
    });
}
