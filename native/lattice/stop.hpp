// Why an engine hands control back.
#pragma once

#include "lattice/machine.hpp"

#include <optional>
#include <vector>

namespace intrel {

enum class Stop {
    done,    // It did all that was asked.
    paused,  // Its time is up; calling again continues exactly where it was.
    suspect, // A row's residual has all but vanished.
    stalled, // Doubles cannot go on. Only the exact basis is still of use.
};

// Repeats `step` until it gives a reason to stop or the time is up.
template <class Step> Stop run_steps(Machine &machine, double seconds, int threads, Step step) {
    const Deadline deadline(seconds);
    Machine::Burst burst(machine, threads);
    try {
        do {
            if (const std::optional<Stop> stop = step())
                return *stop;
        } while (!deadline.has_passed());
        return Stop::paused;
    } catch (const OutOfPrecision &) {
        return Stop::stalled;
    }
}

// Notices when more rows than before have residuals that are too small for chance.
class SuspectWatch {
  public:
    // Chance gives this once in a billion rows, and a false alarm costs one exact update.
    static constexpr double SMALL_RESIDUAL = 0x1p-30;

    template <class IsSuspect> bool sees_more(int size, IsSuspect is_suspect) {
        const size_t before = rows_.size();
        rows_.clear();
        for (int row = 0; row < size; ++row)
            if (is_suspect(row))
                rows_.push_back(row);
        return rows_.size() > before;
    }

    const std::vector<int> &rows() const { return rows_; }

  private:
    std::vector<int> rows_;
};

} // namespace intrel
