// A matrix of big integers, laid out so that one product of doubles transforms all of them.
#pragma once

#include "common/big_integer.hpp"
#include "lattice/machine.hpp"

namespace intrel {

// An integer matrix cut into limbs: the sum of part t times 2^(LIMB_BITS * t).
struct SplitMatrix {
    static constexpr int MAX_PARTS = 3; // Enough for 53 bits.

    void assign(Machine &machine, View matrix, double largest_entry);

    View parts[MAX_PARTS]; // A single part is the matrix itself, not a copy.
    Matrix storage[MAX_PARTS];
    int count = 0;
};

// A row holds limb 0 of all its entries, then limb 1, and so on. Limbs have either sign, and
// little more than half the limb's range: carries are not chased to the end.
class LimbMatrix {
  public:
    LimbMatrix() = default;
    explicit LimbMatrix(const IntegerRows &integers);

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    // No entry has more bits, and some entry has at most a limb fewer.
    long bits() const { return long(limbs_) * LIMB_BITS; }

    std::vector<BigInteger> row(int index) const;
    // Writes the entries times 2^-exponent.
    void approximate(View out, long exponent) const;

    // Becomes left * right, exactly.
    void assign_product(Machine &machine, const SplitMatrix &left, const LimbMatrix &right);
    // The same from right's bits `low` to `high` alone. The product's entries must be known to
    // have fewer than `high` bits: what lies above cancels, and is never computed.
    void assign_window(Machine &machine, const SplitMatrix &left, const LimbMatrix &right, long low,
                       long high);

  private:
    void multiply_limbs(Machine &machine, const SplitMatrix &left, const LimbMatrix &right,
                        int first, int count);
    void carry(Machine &machine, int top, int height);
    void drop_zero_limbs();

    Matrix data_;
    int rows_ = 0, columns_ = 0, limbs_ = 0;
    int skipped_limbs_ = 0; // Below a window.
};

} // namespace intrel
