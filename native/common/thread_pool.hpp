// Threads for parallel loops that last only microseconds.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace intrel {

// Workers spin between loops, because waking a sleeper costs more than a loop does. So a pool
// should live only as long as one burst of work.
class ThreadPool {
  public:
    explicit ThreadPool(int threads) {
        for (int i = 1; i < threads; ++i)
            workers_.emplace_back([this] {
                for (int idle = 0; !stopping_.load(std::memory_order_relaxed);)
                    idle = run_one(false) ? 0 : relax(idle);
            });
    }

    ~ThreadPool() {
        stopping_ = true;
        for (std::thread &worker : workers_)
            worker.join();
    }

    int size() const { return int(workers_.size()) + 1; }

    // Calls task(0), ..., task(count - 1) in any order, and rethrows a task's exception. The
    // caller takes tasks from the front and workers from the back, which keeps data in one cache.
    void for_each(int count, const std::function<void(int)> &task) {
        if (workers_.empty() || count < 2) {
            for (int i = 0; i < count; ++i)
                task(i);
            return;
        }
        task_ = &task;
        unfinished_ = count;
        range_ = Range{0, count};
        while (run_one(true)) {
        }
        for (int idle = 0; unfinished_ > 0;)
            idle = relax(idle);
        if (failure_) {
            std::exception_ptr failure;
            std::swap(failure, failure_);
            std::rethrow_exception(failure);
        }
    }

  private:
    struct alignas(8) Range {
        int begin, end;
    };

    // About 100 microseconds. After that, give way to whatever else wants the core.
    static constexpr int SPINS_BEFORE_YIELD = 2000;

    static int relax(int idle) {
        if (idle >= SPINS_BEFORE_YIELD) {
            std::this_thread::yield();
            return idle;
        }
#if defined(__x86_64__)
        __builtin_ia32_pause();
#endif
        return idle + 1;
    }

    bool run_one(bool from_front) {
        Range range = range_, rest;
        do {
            if (range.begin >= range.end)
                return false;
            rest =
                from_front ? Range{range.begin + 1, range.end} : Range{range.begin, range.end - 1};
        } while (!range_.compare_exchange_weak(range, rest));
        try {
            (*task_)(from_front ? range.begin : rest.end);
        } catch (...) {
            std::lock_guard<std::mutex> lock(failure_mutex_);
            failure_ = std::current_exception();
        }
        --unfinished_;
        return true;
    }

    std::vector<std::thread> workers_;
    const std::function<void(int)> *task_ = nullptr;
    std::atomic<Range> range_{Range{0, 0}};
    std::atomic<int> unfinished_{0};
    std::atomic<bool> stopping_{false};
    std::mutex failure_mutex_;
    std::exception_ptr failure_;
};

} // namespace intrel
