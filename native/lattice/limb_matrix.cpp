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
    for (int t = 0; t < count; ++t) {
        if (count > 1)
            storage[t].reshape(matrix.rows, matrix.columns);
        parts[t] = count > 1 ? storage[t] : matrix;
    }
    machine.for_each_share(count == 1 ? 0 : matrix.columns, [&](int first, int width) {
        for (int t = 0; t + 1 < count; ++t)
            machine.kernels.split_limb(parts[t].strip(first, width),
                                       parts[t + 1].strip(first, width),
                                       (t ? parts[t] : matrix).strip(first, width));
    });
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
    data_.reshape(rows_, length + TILE);
    // Padding to a tile reads zeros beyond `right`, or writes beyond the window: both harmless.
    const auto width = [&](int part) {
        return padded(long(std::clamp(right.limbs_ - first, 0, std::max(count - part, 0))) *
                      columns_);
    };
    // The part of the product that comes from `depth` of right's rows.
    const auto multiply = [&](View out, int top, int depth, auto by) {
        for (int i = 0; i < out.rows; ++i)
            std::fill(out[i] + width(0), out[i] + out.columns, 0.0);
        for (int t = 0; t < left.count && width(t) > 0; ++t)
            (machine.*by)(out.strip(t * columns_, width(t)), left.parts[t].strip(top, depth),
                          right.data_.part(top, first * columns_, depth, width(t)),
                          t ? Update::add : Update::assign, Shape::full);
    };
    if (length > PACKED_COLUMNS) {
        multiply(data_, 0, data_.rows, &Machine::multiply_in_parallel);
        machine.for_each_share(data_.rows,
                               [&](int top, int height) { carry(machine, top, height); });
    } else { // Too narrow to share by columns. The sums are exact, so their order is free.
        std::vector<Matrix> partial(data_.rows / TILE);
        machine.for_each_share(data_.rows, [&](int top, int depth) {
            if (top > 0)
                partial[top / TILE].reshape(data_.rows, data_.columns);
            multiply(top > 0 ? partial[top / TILE] : data_, top, depth, &Machine::multiply);
        });
        for (const Matrix &sum : partial)
            for (int i = 0; i < sum.rows; ++i)
                machine.kernels.add_multiple(data_[i], sum[i], 1, sum.columns);
        carry(machine, 0, data_.rows);
    }
    drop_zero_limbs();
}

// Two steps bring sums of 53 bits back to little more than half a limb.
void LimbMatrix::carry(Machine &machine, int top, int height) {
    const long length = long(limbs_) * columns_;
    std::vector<double> half_carried(length);
    for (int i = top; i < top + height; ++i) {
        machine.kernels.carry(half_carried.data(), data_[i], length, columns_);
        machine.kernels.carry(data_[i], half_carried.data(), length, columns_);
    }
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
