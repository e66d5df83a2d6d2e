// What the host sets for a format and a preset. The values are in src/codec/bc6h.

// Whether values have a sign.
const SIGNED: bool = constants::SIGNED;

// How many of the 32 partitions are fitted, and whether any is. If not, only the modes with one subset
// are used.
const PARTITIONS: i32 = constants::PARTITIONS;
const PARTITIONED: bool = constants::PARTITIONED;

// How often every fit assigns its indices, and the steps of the random search.
const ITERATIONS: i32 = constants::ITERATIONS;
const SEARCH_STEPS: i32 = constants::SEARCH_STEPS;
// Whether there is a random search, and whether the indices are ever assigned after the range fit.
const SEARCHES: bool = constants::SEARCHES;
const ASSIGNS: bool = constants::ASSIGNS;

// The share of the scatter along a line that 3-bit indices leave as error, in 1024ths.
const INDEX_SHARE: i32 = constants::INDEX_SHARE;

// Where the tables start in `tables`: the 32 partitions' patterns followed by their anchors, and each
// mode's runs of bits.
const PARTITIONS_AT: i32 = constants::PARTITIONS_AT;
const RUNS_AT: i32 = constants::RUNS_AT;

// The runs of bits that each mode has room for.
const MOST_RUNS: i32 = constants::MOST_RUNS;

// Each mode as fields of five bits: the bits of an endpoint, those of a delta in red, green and blue,
// the mode's own bits in the block, and its row in the table of runs. The first TWO_SUBSET_MODES have
// two subsets.
const MODE_WORDS: array<i32, 14> = constants::MODE_WORDS;
const TWO_SUBSET_MODES: i32 = constants::TWO_SUBSET_MODES;
// The first of them that the preset may use.
const FIRST_MODE: i32 = constants::FIRST_MODE;
