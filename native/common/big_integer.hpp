// An integer of any size, in transit between Python and the kernels' own layouts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace intrel {

struct BigInteger {
    bool negative = false;
    std::vector<uint32_t> words; // The magnitude, lowest word first.

    // The `count` (at most 32) bits of the magnitude from bit `start` up.
    uint32_t bits(size_t start, int count) const {
        const size_t word = start / 32;
        uint64_t pair = word < words.size() ? words[word] : 0;
        if (word + 1 < words.size())
            pair |= uint64_t(words[word + 1]) << 32;
        return uint32_t(pair >> start % 32 & ((uint64_t(1) << count) - 1));
    }

    // The sum of digit(i) * 2^(width * i) for i below `count`. A digit may have either sign and
    // up to 62 bits; `width` is at most 48.
    template <class Digit> static BigInteger from_digits(size_t count, int width, Digit digit) {
        BigInteger result;
        if (!result.assemble(count, width, digit)) {
            result.negative = true;
            result.assemble(count, width, digit);
        }
        return result;
    }

  private:
    // False if the sum does not have the sign that `negative` says.
    template <class Digit> bool assemble(size_t count, int width, Digit digit) {
        const size_t with_carries = count + 64 / size_t(width) + 1;
        words.assign(with_carries * size_t(width) / 32 + 3, 0);
        int64_t carry = 0;
        for (size_t i = 0; i < with_carries; ++i) {
            if (i < count)
                carry += negative ? -int64_t(digit(i)) : int64_t(digit(i));
            const size_t start = i * size_t(width);
            const uint64_t low = uint64_t(carry) & ((uint64_t(1) << width) - 1);
            const uint64_t beyond_first_word = low >> (32 - start % 32);
            words[start / 32] |= uint32_t(low << start % 32);
            words[start / 32 + 1] |= uint32_t(beyond_first_word);
            words[start / 32 + 2] |= uint32_t(beyond_first_word >> 32);
            carry >>= width;
        }
        return carry == 0;
    }
};

using IntegerRows = std::vector<std::vector<BigInteger>>;

} // namespace intrel
