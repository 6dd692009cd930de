#include "lattice/limb_matrix.hpp"

#include <cmath>

namespace intrel {
namespace {

constexpr long LIMB = 1L << LIMB_BITS;
// A product has the limbs of both factors, and one more for the sum over a row.
constexpr int PRODUCT_EXTRA_LIMBS = SplitMatrix::MAX_PARTS + 1;
// Doubles end near 2^-1022, and squares of entries must not underflow.
constexpr long SMALLEST_EXPONENT = -500, LARGEST_EXPONENT = 500;

} // namespace

void SplitMatrix::assign(Machine &machine, View matrix, double largest_entry) {
    count = largest_entry <= LIMB / 2 ? 1 : largest_entry <= double(LIMB) * LIMB / 2 ? 2 : 3;
    for (int t = 0; t < count; ++t)
        if (parts[t].rows != matrix.rows)
            parts[t].reset(matrix.rows, matrix.columns);
    if (count == 1)
        copy(parts[0], matrix);
    for (int t = 0; t + 1 < count; ++t)
        machine.kernels.split_limb(parts[t], parts[t + 1], t ? View(parts[t]) : matrix);
}

LimbMatrix::LimbMatrix(const IntegerRows &integers)
    : rows_(int(integers.size())), columns_(integers.empty() ? 0 : int(integers[0].size())) {
    size_t words = 0;
    for (const auto &entries : integers)
        for (const BigInteger &entry : entries)
            words = std::max(words, entry.words.size());
    limbs_ = int(words * 32 / LIMB_BITS) + 2;
    data_.reset(rows_, long(limbs_) * columns_ + TILE);
    for (int i = 0; i < rows_; ++i)
        for (int j = 0; j < columns_; ++j) {
            const BigInteger &entry = integers[i][j];
            long carry = 0;
            for (int limb = 0; limb < limbs_; ++limb) {
                long digit = entry.bits(size_t(limb) * LIMB_BITS, LIMB_BITS) + carry;
                carry = digit > LIMB / 2;
                digit -= carry * LIMB;
                data_[i][long(limb) * columns_ + j] = double(entry.negative ? -digit : digit);
            }
        }
    drop_zero_limbs();
}

std::vector<BigInteger> LimbMatrix::row(int index) const {
    std::vector<BigInteger> entries;
    for (int j = 0; j < columns_; ++j)
        entries.push_back(BigInteger::from_digits(
            limbs_, LIMB_BITS, [&](size_t limb) { return data_[index][limb * columns_ + j]; }));
    return entries;
}

void LimbMatrix::approximate(View out, long exponent) const {
    for (int i = 0; i < rows_; ++i)
        std::fill_n(out[i], columns_, 0.0);
    for (int limb = 0; limb < limbs_; ++limb) {
        const long power = long(limb + skipped_limbs_) * LIMB_BITS - exponent;
        if (power < SMALLEST_EXPONENT)
            continue;
        if (power > LARGEST_EXPONENT)
            throw OutOfPrecision();
        const double weight = std::ldexp(1.0, int(power));
        for (int i = 0; i < rows_; ++i) {
            const double *digits = data_[i] + long(limb) * columns_;
            for (int j = 0; j < columns_; ++j)
                out[i][j] += weight * digits[j];
        }
    }
}

void LimbMatrix::assign_product(Machine &machine, const SplitMatrix &left,
                                const LimbMatrix &right) {
    multiply_limbs(machine, left, right, 0, right.limbs_ + PRODUCT_EXTRA_LIMBS);
}

void LimbMatrix::assign_window(Machine &machine, const SplitMatrix &left, const LimbMatrix &right,
                               long low, long high) {
    const int first = int(std::clamp<long>(low / LIMB_BITS, 0, right.limbs_));
    const long end = std::min<long>(high / LIMB_BITS + 1, right.limbs_ + PRODUCT_EXTRA_LIMBS);
    multiply_limbs(machine, left, right, first, int(std::max<long>(end - first, 1)));
}

void LimbMatrix::multiply_limbs(Machine &machine, const SplitMatrix &left, const LimbMatrix &right,
                                int first, int count) {
    rows_ = right.rows_, columns_ = right.columns_, limbs_ = count, skipped_limbs_ = first;
    const long length = long(count) * columns_;
    data_.reset(rows_, length + TILE);
    for (int t = 0; t < left.count; ++t) {
        // Padding to a tile reads zeros beyond `right`, or writes beyond the window: both harmless.
        const int width = padded(long(std::min(count - t, right.limbs_ - first)) * columns_);
        if (width > 0)
            machine.multiply_in_parallel(
                data_.part(0, t * columns_, data_.rows, width), left.parts[t],
                right.data_.part(0, first * columns_, data_.rows, width), Update::add);
    }
    const auto carry_tile = [&](int tile) {
        std::vector<double> half_carried(length);
        for (int i = tile * TILE; i < (tile + 1) * TILE; ++i) {
            machine.kernels.carry(half_carried.data(), data_[i], length, columns_);
            machine.kernels.carry(data_[i], half_carried.data(), length, columns_);
        }
    };
    machine.for_each(data_.rows / TILE, carry_tile);
    drop_zero_limbs();
}

void LimbMatrix::drop_zero_limbs() {
    for (; limbs_ > 0; --limbs_)
        for (int i = 0; i < rows_; ++i) {
            const double *top = data_[i] + long(limbs_ - 1) * columns_;
            if (std::any_of(top, top + columns_, [](double digit) { return digit != 0; }))
                return;
        }
}

} // namespace intrel
