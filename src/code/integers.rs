//! Prefix-free codes for single integers.

use super::gamma::log2;

/// Encodes an integer that is 0 or more.
pub(super) fn nat(x: u64) -> f64 {
    log2(x + 1) + log2(x + 2)
}

/// Encodes any integer: a sign, then its size.
pub(super) fn signed(z: i64) -> f64 {
    1.0 + nat(if z <= 0 { z.unsigned_abs() } else { z.unsigned_abs() - 1 })
}
