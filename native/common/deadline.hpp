// The end of a slice of native work, after which Python looks at Ctrl-C.
#pragma once

#include <chrono>

namespace intrel {

class Deadline {
  public:
    explicit Deadline(double seconds) : seconds_(seconds) {}

    bool has_passed() const { return Clock::now() - start_ > seconds_; }

  private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point start_ = Clock::now();
    std::chrono::duration<double> seconds_;
};

} // namespace intrel
