//! How often `minpoly` finds a polynomial for digits that have none: `cargo run --release --example chance`.

use rootfactor::{Integer, Options};

const TRIES: u32 = 300;

/// The first `count` digits of `n` as a number with one digit before the point.
fn decimal(n: &str, count: usize) -> String {
    format!("{}.{}", &n[..1], &n[1..count])
}

fn main() {
    let options = Options::new();
    let accepts = |number: String| u32::from(options.minpoly(&number, None, None).is_ok());
    // The middle digits of high powers serve as random ones.
    let digits = |k: u32| format!("{}{}", 1 + k % 9, &Integer::from(7 + 10 * k).pow(200).to_string()[40..]);
    for count in [6, 10, 15, 17, 30] {
        let real: u32 = (0..TRIES).map(|k| accepts(decimal(&digits(k), count))).sum();
        let pair = |k| format!("{}+{}i", decimal(&digits(k), count), decimal(&digits(k + TRIES), count));
        let complex: u32 = (0..TRIES).map(|k| accepts(pair(k))).sum();
        println!("{count} random digits: {real} real and {complex} complex numbers accepted, of {TRIES} each");
    }
    let pi = "314159265358979323846264338327950288419716939937510582097494";
    let e = "271828182845904523536028747135266249775724709369995957496696";
    for (name, n) in [("π", pi), ("e", e)] {
        println!(
            "{name}: {} of {} lengths accepted",
            (1..=n.len()).map(|k| accepts(decimal(n, k))).sum::<u32>(),
            n.len()
        );
    }
}
