//! Numbers that look random, and are the same on every computer and with every compiler.

pub fn hash<const N: usize>(seeds: [u32; N]) -> u32 {
    seeds.into_iter().fold(0x9e37_79b9, |hash: u32, seed| {
        let hash = (hash ^ seed).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ (hash >> 15)).wrapping_mul(0xc2b2_ae35);
        hash ^ (hash >> 13)
    })
}

/// From -1 to 1.
pub fn chance<const N: usize>(seeds: [u32; N]) -> f32 {
    (hash(seeds) >> 16) as f32 / 32768.0 - 1.0
}

/// From -1 to 1, changing gradually from one whole `x` or `y` to the next.
pub fn smooth_chance(seed: u32, x: f32, y: f32) -> f32 {
    let (left, top) = (x.floor(), y.floor());
    let corner = |x: f32, y: f32| chance([seed, (x as i32).cast_unsigned(), (y as i32).cast_unsigned()]);
    let mix = |from: f32, to: f32, part: f32| from + (to - from) * part;
    let along = |y: f32| mix(corner(left, y), corner(left + 1.0, y), x - left);
    mix(along(top), along(top + 1.0), y - top)
}
