// What the host sets for a format and a preset. The values are in src/codec/bc7.

// Whether a texel's colour error counts by its alpha.
const ALPHA_WEIGHTED: bool = constants::ALPHA_WEIGHTED;
// Whether the channel weights are in 32nds, for that reason or because they differ. Otherwise each is 1.
const SCALED_WEIGHTS: bool = constants::SCALED_WEIGHTS;

// How many rotations modes 4 and 5 try.
const ROTATIONS: i32 = constants::ROTATIONS;

// How many two-subset partitions get an estimate, and whether they come from the shortlist.
const TWO_SUBSET_PARTITIONS: i32 = constants::TWO_SUBSET_PARTITIONS;
const SHORTLISTS: bool = constants::SHORTLISTS;

// Whether modes 0 and 2 are tried, how many of their partitions get an estimate, and whether the
// prefilter chooses those.
const THREE_SUBSETS: bool = constants::THREE_SUBSETS;
const THREE_SUBSET_PARTITIONS: i32 = constants::THREE_SUBSET_PARTITIONS;
const PREFILTERS: bool = constants::PREFILTERS;

// The most candidates that are fitted, and whether that is only one.
const CANDIDATES: i32 = constants::CANDIDATES;
const ONE_CANDIDATE: bool = constants::ONE_CANDIDATE;
// A candidate is fitted if TRUST 16ths of its estimate are below the best true error so far.
const TRUST: i32 = constants::TRUST;

// The iterations of least squares in every fit, and the low endpoints that each setting of the p-bits
// tries.
const ITERATIONS: i32 = constants::ITERATIONS;
const ROUNDINGS: i32 = constants::ROUNDINGS;

// Whether a texel also tries the index beside the nearest.
const EXACT_INDICES: bool = constants::EXACT_INDICES;

// The best FINALISTS candidates are fitted again, with ANNEAL_STEPS steps of annealing.
const FINALISTS: i32 = constants::FINALISTS;
const ANNEAL_STEPS: i32 = constants::ANNEAL_STEPS;
// Whether there are any such steps, and whether any fit goes on after its first iteration.
const ANNEALS: bool = constants::ANNEALS;
const ITERATES: bool = constants::ITERATES;

// The columns of the specification's table of modes, with four bits for each mode.
const SUBSETS: i32 = constants::SUBSETS;
const CHOICE_BITS: i32 = constants::CHOICE_BITS;
const COLOR_BITS: i32 = constants::COLOR_BITS;
const ALPHA_BITS: i32 = constants::ALPHA_BITS;
const P_BITS: i32 = constants::P_BITS;
const INDEX_BITS: i32 = constants::INDEX_BITS;
const SECOND_INDEX_BITS: i32 = constants::SECOND_INDEX_BITS;

// The values of P_BITS.
const NO_P_BITS: i32 = constants::NO_P_BITS;
const P_BIT_PER_SUBSET: i32 = constants::P_BIT_PER_SUBSET;
const P_BIT_PER_ENDPOINT: i32 = constants::P_BIT_PER_ENDPOINT;

// The estimated error that quantising each mode's endpoints adds to a channel.
const ROUNDING_ERRORS_0_TO_3: vec4<i32> = constants::ROUNDING_ERRORS_0_TO_3;
const ROUNDING_ERRORS_4_TO_7: vec4<i32> = constants::ROUNDING_ERRORS_4_TO_7;

// What the squared residuals of indices of 2, 3 and 4 bits cost on one line, in 2^14ths.
const RESIDUAL_COSTS: vec3<i32> = constants::RESIDUAL_COSTS;

// The share of the scatter along the lines that indices leave as error, in 1024ths: for two subsets
// with indices of 2 and 3 bits, and then for three subsets.
const INDEX_SHARES: vec4<i32> = constants::INDEX_SHARES;

// Where each table starts in `tables`.
const PARTITIONS_AT: i32 = constants::PARTITIONS_AT;
const ANCHORS_AT: i32 = constants::ANCHORS_AT;
const FLAT_AT: i32 = constants::FLAT_AT;
const ROOTS_AT: i32 = constants::ROOTS_AT;
const SHORTLISTS_AT: i32 = constants::SHORTLISTS_AT;
