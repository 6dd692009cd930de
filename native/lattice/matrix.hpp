// A matrix of doubles that owns its memory.
#pragma once

#include "lattice/kernels/kernels.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace intrel {

inline int padded(long count) {
    return int((count + TILE - 1) / TILE * TILE);
}

inline void copy(View to, View from) {
    for (int row = 0; row < from.rows; ++row)
        std::copy_n(from[row], from.columns, to[row]);
}

inline void transpose(View to, View from) {
    for (int row = 0; row < from.rows; ++row)
        for (int column = 0; column < from.columns; ++column)
            to[column][row] = from[row][column];
}

// Zeroed, padded to whole tiles, and aligned to cache lines.
class Matrix : public View {
  public:
    Matrix() : View{} {}
    Matrix(long height, long width) : View{} { reset(height, width); }
    Matrix(Matrix &&) = default;
    Matrix &operator=(Matrix &&) = default;

    void reset(long height, long width) {
        storage_.clear();
        reshape(height, width);
    }

    // Keeps the memory if there is enough, and leaves the entries arbitrary.
    void reshape(long height, long width) {
        rows = padded(height);
        columns = padded(width);
        stride = columns | TILE; // An odd number of cache lines avoids conflict misses.
        storage_.resize(std::max(storage_.size(), size_t(rows) * size_t(stride) + TILE));
        data = storage_.data();
        data += (TILE - reinterpret_cast<uintptr_t>(data) / sizeof(double) % TILE) % TILE;
    }

    void reset_to_identity(int size) {
        reset(size, size);
        for (int i = 0; i < rows; ++i)
            (*this)[i][i] = 1;
    }

  private:
    std::vector<double> storage_;
};

} // namespace intrel
