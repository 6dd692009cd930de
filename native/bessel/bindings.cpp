// The module intrel.constants.bessel._moments. Its types are documented in _moments.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "bessel/moment_series.hpp"
#include "common/python_integers.hpp"

namespace nb = nanobind;
using namespace intrel;

namespace {

void construct(MomentSeries *self, nb::handle start_list, int orders, long cutoff,
               const std::vector<std::pair<long, long>> &powers, long bits, long halving_index,
               const std::string &instruction_set) {
    std::vector<BigInteger> starts;
    for (nb::handle start : start_list)
        starts.push_back(from_python(start));
    new (self) MomentSeries(starts, orders, cutoff, powers, bits, halving_index, instruction_set);
}

} // namespace

NB_MODULE(_moments, module) {
    nb::class_<MomentSeries>(module, "MomentSeries")
        .def("__init__", construct)
        .def("advance", &MomentSeries::advance, nb::call_guard<nb::gil_scoped_release>())
        .def_prop_ro("terms", &MomentSeries::terms)
        .def_prop_ro("scale", &MomentSeries::scale)
        .def_prop_ro("error_exponent", &MomentSeries::error_exponent)
        .def("sum", [](const MomentSeries &self, int power, int order) {
            return to_python(self.sum(power, order));
        });
}
