// Python's integers to and from 32-bit words, in linear time.
#pragma once

#include <nanobind/nanobind.h>

#include "common/big_integer.hpp"

#include <vector>

namespace intrel {

// Hexadecimal text is a linear-time route that every Python version offers.
inline BigInteger from_python(nanobind::handle number) {
    BigInteger result;
    int overflow = 0;
    const long long small = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
    if (small == -1 && PyErr_Occurred())
        throw nanobind::python_error();
    if (!overflow) {
        const uint64_t size = small < 0 ? 0 - uint64_t(small) : uint64_t(small);
        return {small < 0, {uint32_t(size), uint32_t(size >> 32)}};
    }
    const nanobind::object hex = nanobind::steal(PyNumber_ToBase(number.ptr(), 16));
    Py_ssize_t length = 0;
    const char *text = hex.is_valid() ? PyUnicode_AsUTF8AndSize(hex.ptr(), &length) : nullptr;
    if (!text)
        throw nanobind::python_error();
    result.negative = overflow < 0;
    const size_t digits = size_t(length) - (result.negative ? 3 : 2); // After "0x" or "-0x".
    result.words.assign((digits + 7) / 8, 0);
    for (size_t i = 0; i < digits; ++i) {
        const char digit = text[size_t(length) - 1 - i];
        result.words[i / 8] |= uint32_t(digit <= '9' ? digit - '0' : digit - 'a' + 10) << i % 8 * 4;
    }
    return result;
}

inline nanobind::object to_python(const BigInteger &number) {
    size_t length = number.words.size();
    while (length > 0 && number.words[length - 1] == 0)
        --length;
    if (length < 2 || (length == 2 && number.words[1] >> 31 == 0)) {
        long long size = 0;
        while (length-- > 0)
            size = size << 32 | number.words[length];
        return nanobind::int_(number.negative ? -size : size);
    }
    std::vector<unsigned char> bytes(4 * length);
    for (size_t i = 0; i < bytes.size(); ++i)
        bytes[i] = static_cast<unsigned char>(number.words[i / 4] >> i % 4 * 8);
    const nanobind::handle int_type = reinterpret_cast<PyObject *>(&PyLong_Type);
    const nanobind::object size =
        int_type.attr("from_bytes")(nanobind::bytes(bytes.data(), bytes.size()), "little");
    return number.negative ? -size : size;
}

} // namespace intrel
