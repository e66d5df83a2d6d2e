// BC6H: the stages, in order.
//
// The real-time presets take the whole block as one subset. The others search.
//
// A search first fits one subset. Then the partitions are ranked by their estimated error,
// as in BC7, and the first few are fitted. The best of those gets a random search.

import package::bc6h::fit::fit_partition;
import package::bc6h::pack::pack_fit;
import package::bc6h::parameters::{PARTITIONED, PARTITIONS, SEARCHES, SEARCH_STEPS};
import package::bc6h::scales::{PARTITION_BITS, PARTITION_MASK};
import package::bc6h::scatter::rank_partitions;
import package::bc6h::texels::gather_texels;
import package::bc6h::whole::encode_whole;
import package::common::load_halves::load_halves;
import package::common::math::WORST;
import package::common::ranking::take_key;
import package::dispatch::block::{begin_block, end_block, store_block};

// One loop does all the fits, so that the shader holds one copy of `fit_partition`. Each fit that is
// the best so far is stored at once, which spares keeping it.
fn search() {
    var ranking = rank_partitions();
    // The least error of any partition, with its number.
    var finalist = WORST;
    var least_error = WORST;
    for (var n = -1; n < PARTITIONS + i32(SEARCHES); n++) {
        let is_whole = n < 0;
        let is_final = n == PARTITIONS;
        var number = 0;
        if !is_whole {
            number = select(take_key(&ranking), finalist, is_final) & PARTITION_MASK;
        }
        let fit = fit_partition(number, select(2, 1, is_whole), select(0, SEARCH_STEPS, is_whole || is_final));
        let key = (min(fit.error, (1 << (31u - PARTITION_BITS)) - 1) << PARTITION_BITS) | number;
        finalist = select(min(finalist, key), WORST, is_whole);
        if fit.error < least_error {
            store_block(pack_fit(fit));
            least_error = fit.error;
        }
    }
}

fn encode_block() {
    gather_texels(load_halves());
    @if(PARTITIONED) search();
    @else store_block(encode_whole());
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    begin_block(group, thread);
    encode_block();
    end_block(thread);
}
