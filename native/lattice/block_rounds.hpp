// One round of reduction: every diagonal block on its own, then products to update the rest.
#pragma once

#include "lattice/exact_basis.hpp"

namespace intrel {

class BlockRounds {
  public:
    BlockRounds(Machine &machine, ExactBasis &basis) : machine_(machine), basis_(basis) {}

    // Reduces blocks of `block_size` rows, offset by half a block from the last round's, and
    // returns the number of swaps. After a feed the rows below the first block are far from
    // reduced against it; `after_feed` reduces them before that can inflate the transformation.
    long run(View factor, int block_size, Strength strength, bool after_feed);

  private:
    struct Block {
        int first, height; // The height is padded to a tile.
        BlockResult result;
        double row_sum; // Of all that multiplies the basis in this block's rows.
    };

    void cut_into_blocks(int block_size);
    void update_factor_rows(View factor, Block &block, bool after_feed);
    void reduce_against_first_block(View factor, Block &block);
    void update_transform(bool after_feed);
    View square(View of, const Block &block) const {
        return of.part(block.first, 0, block.height, block.height);
    }

    Machine &machine_;
    ExactBasis &basis_;
    std::vector<Block> blocks_;
    Matrix transforms_, rotations_, scratch_, multiples_, first_inverse_, first_rows_;
    bool offset_ = false;
};

} // namespace intrel
