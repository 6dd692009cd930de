#include "lattice/block_rounds.hpp"

namespace intrel {

long BlockRounds::run(View factor, int block_size, Strength strength, bool after_feed) {
    cut_into_blocks(block_size);
    const int count = int(blocks_.size());
    after_feed = after_feed && count > 1;
    {
        Machine::Timer timer(machine_, Phase::swaps);
        machine_.for_each(count, [&](int index) {
            Block &block = blocks_[index];
            const View diagonal = factor.part(block.first, block.first, block.height, block.height);
            const View rotation = index + 1 < count ? square(rotations_, block) : View{};
            block.result = machine_.kernels.reduce_block(
                {diagonal, std::min(block.height, basis_.size() - block.first),
                 square(transforms_, block), rotation, strength});
            if (index == 0 && after_feed)
                machine_.kernels.invert_lower(square(first_inverse_, block), diagonal);
        });
    }
    long swaps = 0;
    for (const Block &block : blocks_) {
        if (!block.result.exact)
            throw OutOfPrecision();
        swaps += block.result.swaps;
    }
    Machine::Timer timer(machine_, Phase::block_products);
    machine_.for_each(count, [&](int i) { update_factor_rows(factor, blocks_[i], after_feed); });
    update_transform(after_feed);
    machine_.swaps += swaps;
    ++machine_.rounds;
    return swaps;
}

void BlockRounds::cut_into_blocks(int block_size) {
    const int rows = padded(basis_.size()), widest = std::min(rows, MAX_BLOCK);
    if (transforms_.rows != rows) {
        for (Matrix *matrix : {&transforms_, &rotations_, &scratch_, &multiples_})
            matrix->reset(rows, widest);
        first_inverse_.reset(widest, widest);
        first_rows_.reset(widest, rows);
    }
    blocks_.clear();
    int height = offset_ && rows > block_size ? padded(block_size / 2) : block_size;
    for (int first = 0; first < rows; first += height, height = block_size)
        blocks_.push_back({first, std::min(height, rows - first), {}, 0});
    offset_ = !offset_;
}

void BlockRounds::update_factor_rows(View factor, Block &block, bool after_feed) {
    const View transform = square(transforms_, block);
    block.row_sum = machine_.kernels.largest_row_sum(transform);
    if (block.first == 0)
        return;
    const View left = factor.part(block.first, 0, block.height, block.first);
    machine_.multiply(left, transform, left);
    for (const Block *above = blocks_.data(); above != &block; ++above) {
        if (above->result.swaps == 0)
            continue;
        const View part = left.part(0, above->first, block.height, above->height);
        const View before = scratch_.part(block.first, 0, block.height, above->height);
        copy(before, part);
        machine_.multiply(part, before, square(rotations_, *above));
    }
    if (after_feed)
        reduce_against_first_block(factor, block);
}

// The multiples of the first block's new rows are as large as the feed, but in terms of its old
// rows they are small. Leaves those small multiples in scratch_.
void BlockRounds::reduce_against_first_block(View factor, Block &block) {
    const Block &top = blocks_[0];
    const auto rows = [&](View of) { return of.part(block.first, 0, block.height, top.height); };
    machine_.multiply(rows(scratch_), rows(factor), square(first_inverse_, top), Update::assign,
                      Shape::right_is_lower);
    machine_.kernels.split_nearest(rows(multiples_), rows(scratch_));
    if (!(machine_.kernels.largest_row_sum(rows(multiples_)) < EXACT_LIMIT))
        throw OutOfPrecision();
    machine_.multiply(rows(factor), rows(multiples_), square(factor, top), Update::subtract,
                      Shape::right_is_lower);
    machine_.multiply(rows(scratch_), rows(multiples_), square(transforms_, top));
    block.row_sum += machine_.kernels.largest_row_sum(rows(scratch_));
}

void BlockRounds::update_transform(bool after_feed) {
    double row_sum = 0;
    for (const Block &block : blocks_)
        row_sum = std::max(row_sum, block.row_sum);
    const View transform = basis_.transform_with_room(row_sum);
    const int top_height = blocks_[0].height;
    machine_.for_each_share(transform.columns, [&](int first, int count) {
        const View strip = transform.strip(first, count);
        const View old_top = first_rows_.part(0, first, top_height, count);
        if (after_feed)
            copy(old_top, strip.band(0, top_height));
        for (const Block &block : blocks_) {
            const View rows = strip.band(block.first, block.height);
            machine_.multiply(rows, square(transforms_, block), rows);
            if (after_feed && block.first > 0)
                machine_.multiply(rows, scratch_.part(block.first, 0, block.height, top_height),
                                  old_top, Update::subtract);
        }
    });
}

} // namespace intrel
