// Time, for slices of native work and for profiles.
#pragma once

#include <chrono>

namespace intrel {

inline double seconds_now() {
    using Clock = std::chrono::steady_clock;
    return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

// The end of a slice, after which Python looks at Ctrl-C.
class Deadline {
  public:
    explicit Deadline(double seconds) : end_(seconds_now() + seconds) {}

    bool has_passed() const { return seconds_now() >= end_; }

  private:
    double end_;
};

} // namespace intrel
