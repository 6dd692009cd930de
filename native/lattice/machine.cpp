#include "lattice/machine.hpp"

#include "common/instruction_set.hpp"

namespace intrel {
namespace {

// Below about ten microseconds of work, handing it to another core costs more than it saves.
constexpr long MIN_PARALLEL_MULTIPLICATIONS = 200000;

} // namespace

Machine::Machine(const std::string &instruction_set)
    : kernels(INTREL_CHOOSE_KERNEL(instruction_set, kernels)) {}

void Machine::for_each_share(int extent, const std::function<void(int, int)> &task) {
    const int count = std::max(padded((extent + pool_->size() - 1) / pool_->size()), TILE);
    for_each((extent + count - 1) / count,
             [&](int share) { task(share * count, std::min(count, extent - share * count)); });
}

void Machine::multiply(View out, View left, View right, Update update, Shape shape) {
    thread_local Matrix scratch;
    if (scratch.rows < right.rows)
        scratch.reset(right.rows, PACKED_COLUMNS);
    kernels.multiply(out, left, right, update, shape, scratch.data);
    const long multiplications = long(out.rows) * out.columns * right.rows;
    operations_.fetch_add(multiplications * (shape == Shape::full ? 2 : 1),
                          std::memory_order_relaxed);
}

void Machine::multiply_in_parallel(View out, View left, View right, Update update, Shape shape) {
    if (pool_->size() == 1 ||
        long(out.rows) * out.columns * right.rows < MIN_PARALLEL_MULTIPLICATIONS)
        return multiply(out, left, right, update, shape);
    for_each_share(out.columns, [&](int first, int count) {
        multiply(out.strip(first, count), left, right.strip(first, count), update, shape);
    });
}

void Machine::switch_phase(int phase) {
    const double now = seconds_now();
    seconds_[phase_] += now - phase_began_;
    phase_began_ = now;
    phase_ = phase;
}

std::map<std::string, double> Machine::profile() const {
    std::map<std::string, double> entries = {{"count of swaps", double(swaps)},
                                             {"count of rounds", double(rounds)},
                                             {"count of exact updates", double(exact_updates)},
                                             {"count of product operations", double(operations_)}};
    for (int phase = 0; phase < PHASES; ++phase)
        entries[PHASE_NAMES[phase]] = seconds_[phase];
    return entries;
}

} // namespace intrel
