// The triangular factor of a set of rows.
#pragma once

#include "lattice/limb_matrix.hpp"

namespace intrel {

// Writes the lower triangular `factor` with rows = factor * (orthonormal rows), and overwrites
// `rows`. Blocked modified Gram-Schmidt: the factor is exact for rows within rounding of these.
void factor_rows(Machine &machine, View factor, View rows);

// The factor of `rows` after they are projected off the span of `known`, which may be narrower.
Matrix factor_projected(Machine &machine, const LimbMatrix &known, View rows);

} // namespace intrel
