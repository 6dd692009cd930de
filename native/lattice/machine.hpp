// The kernels and threads that one search runs on, and where its time goes.
#pragma once

#include "common/clock.hpp"
#include "common/thread_pool.hpp"
#include "lattice/matrix.hpp"

#include <map>
#include <memory>
#include <string>

namespace intrel {

// Thrown when doubles cannot hold a step. The exact basis is still valid.
struct OutOfPrecision {};

enum class Phase { feeding, swaps, block_products, size_reduction, exact_updates, factoring };
constexpr const char *PHASE_NAMES[] = {"feeding",        "swaps",         "block products",
                                       "size reduction", "exact updates", "factoring"};

class Machine {
  public:
    explicit Machine(const std::string &instruction_set);

    // Holds the threads for one burst of work.
    class Burst {
      public:
        Burst(Machine &machine, int threads) : machine_(machine) {
            machine.pool_ = std::make_unique<ThreadPool>(threads);
        }
        ~Burst() { machine_.pool_ = std::make_unique<ThreadPool>(1); }

      private:
        Machine &machine_;
    };

    // Charges the time of its own life to a phase, less that of timers inside it.
    class Timer {
      public:
        Timer(Machine &machine, Phase phase) : machine_(machine), outer_(machine.phase_) {
            machine.switch_phase(int(phase));
        }
        ~Timer() { machine_.switch_phase(outer_); }

      private:
        Machine &machine_;
        int outer_;
    };

    void for_each(int count, const std::function<void(int)> &task) { pool_->for_each(count, task); }

    // Cuts `extent` rows or columns into one share for each thread, and calls task(first, count).
    // A thread mostly gets the same share every time, and finds it in its own cache.
    void for_each_share(int extent, const std::function<void(int, int)> &task);

    // On the calling thread. `out` may be `right`.
    void multiply(View out, View left, View right, Update = Update::assign, Shape = Shape::full);
    // The same, with columns shared among the threads. Not inside for_each, nor right_is_lower.
    void multiply_in_parallel(View out, View left, View right, Update = Update::assign,
                              Shape = Shape::full);

    // Seconds in each phase, and counts of the work done.
    std::map<std::string, double> profile() const;

    const Kernels &kernels;
    long swaps = 0, rounds = 0, exact_updates = 0;

  private:
    static constexpr int PHASES = int(std::size(PHASE_NAMES));

    void switch_phase(int phase);

    std::unique_ptr<ThreadPool> pool_ = std::make_unique<ThreadPool>(1);
    std::atomic<long> operations_{0};
    double seconds_[PHASES + 1] = {}, phase_began_ = 0;
    int phase_ = PHASES;
};

} // namespace intrel
