// Memory for the vector kernels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace intrel {

// Zeros that start on a cache line, with a spare line before them. Moving keeps their address.
class AlignedDoubles {
  public:
    explicit AlignedDoubles(size_t count = 0) : storage_(count + 2 * LINE) {}

    const double *data() const { return storage_.data() + offset(); }
    double *data() { return storage_.data() + offset(); }

  private:
    static constexpr size_t LINE = 8;

    size_t offset() const {
        return 2 * LINE - 1 - (reinterpret_cast<uintptr_t>(storage_.data()) / 8 - 1) % LINE;
    }

    std::vector<double> storage_;
};

} // namespace intrel
