#include "lattice/exact_basis.hpp"

#include <cmath>

namespace intrel {
namespace {

// The bound comes from doubles that drift a little between exact updates.
constexpr int BOUND_MARGIN_BITS = 4;
// A double's 53 bits, and some more for rows that are shorter than the longest.
constexpr int WINDOW_BITS = 70;

} // namespace

ExactBasis::ExactBasis(Machine &machine, const IntegerRows &vectors, const IntegerRows &residuals)
    : machine_(machine), vectors_(vectors), residuals_(residuals) {
    transform_.reset_to_identity(size());
}

double ExactBasis::transform_size() {
    if (transform_size_ == 0) {
        std::vector<double> sizes(transform_.rows / TILE);
        machine_.for_each_share(transform_.columns, [&](int first, int count) {
            sizes[first / TILE] = machine_.kernels.largest_entry(transform_.strip(first, count));
        });
        transform_size_ = *std::max_element(sizes.begin(), sizes.end());
    }
    return transform_size_;
}

View ExactBasis::transform_with_room(double row_sum) {
    if (!(row_sum < EXACT_LIMIT))
        throw OutOfPrecision();
    if (row_sum * transform_size() >= 0x1p53)
        apply_transform();
    transform_size_ = 0;
    is_identity_ = false;
    return transform_;
}

void ExactBasis::apply_transform() {
    if (is_identity_)
        return;
    Machine::Timer timer(machine_, Phase::exact_updates);
    split_.assign(machine_, transform_, transform_size());
    for (LimbMatrix *integers : {&vectors_, &residuals_}) {
        scratch_.assign_product(machine_, split_, *integers);
        std::swap(scratch_, *integers);
    }
    transform_.reset_to_identity(size());
    transform_size_ = 1;
    is_identity_ = true;
    ++machine_.exact_updates;
}

void ExactBasis::approximate_residuals(View out, long exponent, double bound) {
    approximate(residuals_, out, exponent, bound);
}

void ExactBasis::approximate_vectors(View out, long exponent, double bound) {
    approximate(vectors_, out, exponent, bound);
}

void ExactBasis::approximate(const LimbMatrix &source, View out, long exponent, double bound) {
    if (!(bound > 0 && std::isfinite(bound)))
        throw OutOfPrecision();
    if (is_identity_)
        return source.approximate(out, exponent);
    const long top = exponent + std::ilogb(bound) + 1;
    split_.assign(machine_, transform_, transform_size());
    window_.assign_window(machine_, split_, source,
                          top - WINDOW_BITS - std::ilogb(transform_size()),
                          top + BOUND_MARGIN_BITS);
    window_.approximate(out, exponent);
}

} // namespace intrel
