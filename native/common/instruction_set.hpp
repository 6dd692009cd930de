// Which builds of the vector kernels this processor can run.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace intrel {

// Fastest first. The portable build is always last.
inline std::vector<std::string> supported_instruction_sets() {
    std::vector<std::string> names;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2")) {
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
            __builtin_cpu_supports("avx512vl"))
            names.push_back("avx512");
        names.push_back("avx2");
    }
#endif
    names.push_back("portable");
    return names;
}

// The set called `wanted`, or the fastest if that is empty. Throws if the processor lacks it.
inline std::string choose_instruction_set(const std::string &wanted) {
    for (const std::string &name : supported_instruction_sets())
        if (wanted.empty() || name == wanted)
            return name;
    throw std::invalid_argument("this processor cannot run the instruction set " + wanted);
}

} // namespace intrel

// The build of `name` for the instruction set called `wanted`.
#if defined(__x86_64__)
#define INTREL_CHOOSE_KERNEL(wanted, name)                                                         \
    (choose_instruction_set(wanted) == "avx512" ? avx512::name                                     \
     : choose_instruction_set(wanted) == "avx2" ? avx2::name                                       \
                                                : portable::name)
#else
#define INTREL_CHOOSE_KERNEL(wanted, name) (choose_instruction_set(wanted), portable::name)
#endif
