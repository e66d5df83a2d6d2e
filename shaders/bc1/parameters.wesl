// What the host sets for a format and a preset. The values are in src/codec/bc1.

import package::bc1::scales::{BYTE_UNIT, CODE_UNIT, CUT_UNIT};

// Whether a texel can be transparent, as in BC1a.
const PUNCH_THROUGH: bool = constants::PUNCH_THROUGH;

// Whether the three-colour mode exists. It does not in BC2 and BC3.
const HAS_THREE_COLORS: bool = constants::HAS_THREE_COLORS;

// Whether the cluster fit keeps equal colours in one cluster.
const JOINS_EQUALS: bool = constants::JOINS_EQUALS;

// The search: every clustering, a shortlist of them, or with neither the range fit.
const CLUSTERS: bool = constants::CLUSTERS;
const SHORTLIST: bool = constants::SHORTLIST;

// Whether the texels stay packed in words.
const PACKED: bool = constants::PACKED;

// How often the cluster fit runs, how often the endpoints then move to their best neighbours, and
// whether they do at all.
const CLUSTER_ITERATIONS: i32 = constants::CLUSTER_ITERATIONS;
const POLISH_ITERATIONS: i32 = constants::POLISH_ITERATIONS;
const POLISHES: bool = constants::POLISHES;

// The largest 5:6:5 codes, and the codes in a byte.
const MAX_CODE = vec3<f32>(constants::MAX_CODE);
const CODES_PER_BYTE = vec3<f32>(constants::CODES_PER_BYTE) / CODE_UNIT;

// The bytes in a code, in half of one and in a third of one.
const BYTES_PER_CODE = vec3<f32>(constants::BYTES_PER_CODE) / BYTE_UNIT;
const BYTES_PER_HALF_CODE = vec3<f32>(constants::BYTES_PER_HALF_CODE) / BYTE_UNIT;
const BYTES_PER_THIRD_CODE = vec3<f32>(constants::BYTES_PER_THIRD_CODE) / BYTE_UNIT;

// Where the single-colour table and the list of clusterings start in `tables`.
const SINGLE_AT: i32 = constants::SINGLE_AT;
const CLUSTERINGS_AT: i32 = constants::CLUSTERINGS_AT;

// How many clusterings there are of four colours, and of three.
const FOUR_CLUSTERINGS: i32 = constants::FOUR_CLUSTERINGS;
const THREE_CLUSTERINGS: i32 = constants::THREE_CLUSTERINGS;

// How far inside the range the outer cuts lie, as a share of it, with four colours and with three.
const FOUR_CUT = f32(constants::FOUR_CUT) / CUT_UNIT;
const THREE_CUT = f32(constants::THREE_CUT) / CUT_UNIT;
