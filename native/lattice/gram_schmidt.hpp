// The triangular factor of a set of rows.
#pragma once

#include "lattice/machine.hpp"

namespace intrel {

// Writes the lower triangular `factor` with rows = factor * (orthonormal rows), and overwrites
// `rows`. Blocked modified Gram-Schmidt: the factor is exact for rows within rounding of these.
void factor_rows(Machine &machine, View factor, View rows);

} // namespace intrel
