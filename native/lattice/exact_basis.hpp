// The exact state of a search: integer vectors, their residuals, and a pending transformation.
#pragma once

#include "lattice/limb_matrix.hpp"

namespace intrel {

// The current basis is transform * (vectors | residuals). The transformation is exact in doubles
// and absorbs thousands of bits of reduction before it must be applied to the big integers.
class ExactBasis {
  public:
    ExactBasis(Machine &machine, const IntegerRows &vectors, const IntegerRows &residuals);

    int size() const { return vectors_.rows(); }
    const LimbMatrix &vectors() const { return vectors_; }
    const LimbMatrix &residuals() const { return residuals_; }

    // The pending transformation, with room to be multiplied on the left by a matrix whose rows'
    // magnitudes sum to at most `row_sum`. Throws OutOfPrecision if even the identity has none.
    View transform_with_room(double row_sum);
    double transform_size();
    void apply_transform();

    // Write the current entries times 2^-exponent. They must be known to lie below `bound`, and
    // come out with an error far below its last bit.
    void approximate_residuals(View out, long exponent, double bound);
    void approximate_vectors(View out, long exponent, double bound);

  private:
    void approximate(const LimbMatrix &source, View out, long exponent, double bound);

    Machine &machine_;
    LimbMatrix vectors_, residuals_, scratch_, window_;
    Matrix transform_;
    SplitMatrix split_;
    double transform_size_ = 1; // The largest entry, or 0 if that is not known.
    bool is_identity_ = true;
};

} // namespace intrel
