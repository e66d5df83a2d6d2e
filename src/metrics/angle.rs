//! The angle between two tangent-space normals.

/// In degrees. Without `stores_z`, the result's Z is rebuilt from X and Y, as a shader would.
pub(super) fn between(source: [f64; 4], result: [f64; 4], stores_z: bool) -> f64 {
    let ([ax, ay, az], [bx, by, bz]) = (vector(source, true), vector(result, stores_z));
    let cross = [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
    let sine = cross.iter().map(|part| part * part).sum::<f64>().sqrt();
    sine.atan2(ax * bx + ay * by + az * bz).to_degrees()
}

fn vector(texel: [f64; 4], stores_z: bool) -> [f64; 3] {
    let [x, y, z, _] = texel.map(|value| value / 127.5 - 1.0);
    [x, y, if stores_z { z } else { (1.0 - x * x - y * y).max(0.0).sqrt() }]
}
