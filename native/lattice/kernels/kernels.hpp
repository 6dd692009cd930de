// The hot loops, compiled once for each instruction set. Only plain data crosses this line.
#pragma once

namespace intrel {

// Every kernel works on multiples of this many rows and columns; callers pad with zeros.
constexpr int TILE = 8;
constexpr int MAX_BLOCK = 64;
constexpr int PACKED_COLUMNS = 24;

// Exact integers are held as limbs of this many bits, so that a sum of 4,000 products of two
// limbs still fits a double.
constexpr int LIMB_BITS = 21;

// Integers in doubles stay exact, and can be rounded by one addition, below this size.
constexpr double EXACT_LIMIT = 0x1p51;

// Part of a row-major matrix.
struct View {
    double *data;
    long stride;
    int rows, columns;

    __attribute__((always_inline)) double *operator[](long row) const {
        return data + row * stride;
    }
    __attribute__((always_inline)) View part(int row, int column, int height, int width) const {
        return {data + row * stride + column, stride, height, width};
    }
    __attribute__((always_inline)) View band(int row, int height) const {
        return part(row, 0, height, columns);
    }
    __attribute__((always_inline)) View strip(int column, int width) const {
        return part(0, column, rows, width);
    }
};

enum class Update { assign, add, subtract };
enum class Shape { full, left_is_lower, right_is_lower };

struct Strength {
    double delta;    // Lovasz's constant.
    bool deep;       // Also move rows up by several places, where that lowers the potential.
    int enumeration; // BKZ's block size, or 0.
};

struct BlockTask {
    View factor;    // In and out: a lower triangular block, padded with the identity.
    int size;       // Its rows, without the padding.
    View transform; // Out: unimodular. The new block is transform * block * rotation.
    View rotation;  // Out: orthogonal.
    Strength strength;
};

struct BlockResult {
    long swaps;
    bool exact; // False if the transformation outgrew doubles; the outputs are then untouched.
};

struct Kernels {
    // out (op)= left * right. `out` may be `right`. `scratch` holds right.rows * PACKED_COLUMNS.
    void (*multiply)(View out, View left, View right, Update, Shape, double *scratch);
    // Reduces one diagonal block of at most MAX_BLOCK rows in the fastest cache.
    BlockResult (*reduce_block)(const BlockTask &);
    // Size-reduces a small lower triangular matrix, and writes the transformation.
    void (*size_reduce_tile)(View factor, View transform);
    void (*invert_lower)(View inverse, View lower);
    // Makes a few rows orthonormal (zero rows stay zero), with old rows = factor * new rows.
    void (*orthonormalise)(View rows, View factor);
    // Turns L into the factor of L L^T + column column^T. Overwrites `column`; `scratch` holds
    // twice as much. Quadratic time.
    void (*add_column)(View factor, double *column, double *scratch);
    // Moves each entry's nearest integer to `whole`, and leaves the fraction.
    void (*split_nearest)(View whole, View values);
    // Moves each integer's lowest limb to `low`, and puts the rest, in units of a limb, in `high`.
    void (*split_limb)(View low, View high, View values);
    // One step of carrying, for numbers whose limbs lie `step` apart. The top carry is dropped.
    void (*carry)(double *out, const double *in, long length, long step);
    // The largest magnitude of an entry, and the largest sum of magnitudes in a row (or NaN).
    double (*largest_entry)(View);
    double (*largest_row_sum)(View);
    double (*dot)(const double *a, const double *b, int length);
    void (*add_multiple)(double *to, const double *from, double multiple, int length);
};

#define INTREL_DECLARE_KERNELS(isa)                                                                \
    namespace isa {                                                                                \
    extern const Kernels kernels;                                                                  \
    }
INTREL_DECLARE_KERNELS(portable)
INTREL_DECLARE_KERNELS(avx2)
INTREL_DECLARE_KERNELS(avx512)

} // namespace intrel
