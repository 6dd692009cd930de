#include "lattice/size_reduction.hpp"

#include <cmath>

namespace intrel {

View SizeReduction::reduce(View factor) {
    factor_ = factor;
    if (transform_.rows != factor.rows)
        for (Matrix *matrix : {&transform_, &inverse_, &fractions_, &multiples_})
            matrix->reset(factor.rows, factor.rows);
    const Range whole = {0, factor.rows, false};
    if (whole.size == TILE) {
        reduce_range(whole);
    } else {
        const std::pair<Range, Range> parts = halves(whole);
        machine_.for_each(2, [&](int i) { reduce_range(i ? parts.second : parts.first); });
        merge(whole, true);
    }
    return transform_;
}

std::pair<SizeReduction::Range, SizeReduction::Range> SizeReduction::halves(Range range) {
    const int upper = range.size / (2 * TILE) * TILE;
    return {{range.first, upper, true},
            {range.first + upper, range.size - upper, range.needs_inverse}};
}

void SizeReduction::reduce_range(Range range) {
    if (range.size == TILE) {
        const auto tile = [&](View of) { return of.part(range.first, range.first, TILE, TILE); };
        machine_.kernels.size_reduce_tile(tile(factor_), tile(transform_));
        if (range.needs_inverse)
            machine_.kernels.invert_lower(tile(inverse_), tile(factor_));
        return;
    }
    const std::pair<Range, Range> parts = halves(range);
    reduce_range(parts.first);
    reduce_range(parts.second);
    merge(range, false);
}

// The transformation is unit triangular with integer entries whatever the rounding, so it is
// unimodular even if a product here should be inexact.
void SizeReduction::merge(Range range, bool in_parallel) {
    const std::pair<Range, Range> parts = halves(range);
    const Range top = parts.first, bottom = parts.second;
    const auto upper = [&](View of) { return of.part(top.first, top.first, top.size, top.size); };
    const auto lower = [&](View of) {
        return of.part(bottom.first, bottom.first, bottom.size, bottom.size);
    };
    const auto corner = [&](View of) {
        return of.part(bottom.first, top.first, bottom.size, top.size);
    };
    const auto multiply = in_parallel ? &Machine::multiply_in_parallel : &Machine::multiply;
    (machine_.*multiply)(corner(factor_), lower(transform_), corner(factor_), Update::assign,
                         Shape::left_is_lower);

    const int share = in_parallel ? 4 * TILE : bottom.size;
    const auto reduce_rows = [&](int index) {
        const int first = index * share, count = std::min(share, bottom.size - first);
        const auto rows = [&](View of) { return corner(of).band(first, count); };
        const auto by_upper = [&](View out, View left, View right, Update update) {
            machine_.multiply(rows(out), rows(left), upper(right), update, Shape::right_is_lower);
        };
        by_upper(fractions_, factor_, inverse_, Update::assign);
        machine_.kernels.split_nearest(rows(multiples_), rows(fractions_));
        by_upper(factor_, multiples_, factor_, Update::subtract);
        for (int i = 0; i < count; ++i)
            std::fill_n(rows(transform_)[i], top.size, 0.0);
        by_upper(transform_, multiples_, transform_, Update::subtract);
    };
    if (in_parallel)
        machine_.for_each((bottom.size + share - 1) / share, reduce_rows);
    else
        reduce_rows(0);

    if (range.needs_inverse) {
        for (int i = 0; i < bottom.size; ++i)
            std::fill_n(corner(inverse_)[i], top.size, 0.0);
        machine_.multiply(corner(inverse_), lower(inverse_), corner(fractions_), Update::subtract,
                          Shape::left_is_lower);
    }
}

} // namespace intrel
