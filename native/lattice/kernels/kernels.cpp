// The table of kernels for the instruction set being compiled.
#include "lattice/kernels/block_reduction.hpp"
#include "lattice/kernels/entries.hpp"
#include "lattice/kernels/product.hpp"
#include "lattice/kernels/triangles.hpp"

namespace intrel::INTREL_ISA {

const Kernels kernels = {multiply,       reduce_block,  size_reduce_tile, invert_lower,
                         orthonormalise, add_column,    split_nearest,    split_limb,
                         carry,          largest_entry, largest_row_sum,  dot,
                         add_multiple};

} // namespace intrel::INTREL_ISA
