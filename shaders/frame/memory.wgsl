// The MEMORY_WORDS of memory that a block's lanes share.
//
// A team of one has it in private memory instead. That is in eight banks, from BANK_STARTS on, since
// llvmpipe's time to compile grows with the square of a private array's length.

// An array's bank, and where it starts among all the words.
alias Array = vec2<i32>;

var<workgroup> team_memory: array<array<atomic<i32>, select(MEMORY_WORDS, 1, TEAM == 1)>, TEAMS>;
var<private> bank_0: array<i32, select(1, BANK_WORDS[0], TEAM == 1)>;
var<private> bank_1: array<i32, select(1, BANK_WORDS[1], TEAM == 1)>;
var<private> bank_2: array<i32, select(1, BANK_WORDS[2], TEAM == 1)>;
var<private> bank_3: array<i32, select(1, BANK_WORDS[3], TEAM == 1)>;
var<private> bank_4: array<i32, select(1, BANK_WORDS[4], TEAM == 1)>;
var<private> bank_5: array<i32, select(1, BANK_WORDS[5], TEAM == 1)>;
var<private> bank_6: array<i32, select(1, BANK_WORDS[6], TEAM == 1)>;
var<private> bank_7: array<i32, select(1, BANK_WORDS[7], TEAM == 1)>;

// A stage may read past an array, or add 0 there, where the value counts for nothing. wgpu keeps such an
// index in bounds on every back end but OpenGL, and compilers merge its clamp with this one.
fn in_bounds(index: i32, length: i32) -> u32 {
    return min(u32(index), u32(length - 1));
}

fn recall(words: Array, n: i32) -> i32 {
    let at = words.y + n;
    if TEAM != 1 {
        return atomicLoad(&team_memory[slot][in_bounds(at, MEMORY_WORDS)]);
    }
    switch words.x {
        case 0 { return bank_0[in_bounds(at - BANK_STARTS[0], BANK_WORDS[0])]; }
        case 1 { return bank_1[in_bounds(at - BANK_STARTS[1], BANK_WORDS[1])]; }
        case 2 { return bank_2[in_bounds(at - BANK_STARTS[2], BANK_WORDS[2])]; }
        case 3 { return bank_3[in_bounds(at - BANK_STARTS[3], BANK_WORDS[3])]; }
        case 4 { return bank_4[in_bounds(at - BANK_STARTS[4], BANK_WORDS[4])]; }
        case 5 { return bank_5[in_bounds(at - BANK_STARTS[5], BANK_WORDS[5])]; }
        case 6 { return bank_6[in_bounds(at - BANK_STARTS[6], BANK_WORDS[6])]; }
        default { return bank_7[in_bounds(at - BANK_STARTS[7], BANK_WORDS[7])]; }
    }
}

// A compiler would rather keep in registers what it has once stored or read, so this asks at an address
// that looks new. That costs scalar registers, so the codec says with RECALLS_AFRESH where it pays.
fn recall_afresh(words: Array, n: i32) -> i32 {
    return recall(words, n + select(0, i32(fresh_shifts().x), TEAM != 1 && RECALLS_AFRESH));
}

fn keep(words: Array, n: i32, value: i32) {
    let at = words.y + n;
    if TEAM != 1 {
        atomicStore(&team_memory[slot][in_bounds(at, MEMORY_WORDS)], value);
        return;
    }
    switch words.x {
        case 0 { bank_0[in_bounds(at - BANK_STARTS[0], BANK_WORDS[0])] = value; }
        case 1 { bank_1[in_bounds(at - BANK_STARTS[1], BANK_WORDS[1])] = value; }
        case 2 { bank_2[in_bounds(at - BANK_STARTS[2], BANK_WORDS[2])] = value; }
        case 3 { bank_3[in_bounds(at - BANK_STARTS[3], BANK_WORDS[3])] = value; }
        case 4 { bank_4[in_bounds(at - BANK_STARTS[4], BANK_WORDS[4])] = value; }
        case 5 { bank_5[in_bounds(at - BANK_STARTS[5], BANK_WORDS[5])] = value; }
        case 6 { bank_6[in_bounds(at - BANK_STARTS[6], BANK_WORDS[6])] = value; }
        default { bank_7[in_bounds(at - BANK_STARTS[7], BANK_WORDS[7])] = value; }
    }
}

// For a value that every lane has.
fn keep_once(words: Array, n: i32, value: i32) {
    if first_item() == 0 {
        keep(words, n, value);
    }
}

fn add_to(words: Array, n: i32, value: i32) {
    if TEAM == 1 {
        keep(words, n, recall(words, n) + value);
    } else {
        atomicAdd(&team_memory[slot][in_bounds(words.y + n, MEMORY_WORDS)], value);
    }
}
