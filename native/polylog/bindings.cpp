// The module intrel.constants.polylog._series. Its types are documented in _series.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "common/python_integers.hpp"
#include "polylog/series.hpp"

namespace nb = nanobind;
using namespace intrel;

namespace {

using Nodes = std::vector<std::tuple<int, std::array<int, 4>, int>>;

void construct(SeriesTree *self, const Nodes &nodes, int planes, double ratio, long bits,
               const std::string &instruction_set) {
    std::vector<Integration> tree;
    for (const auto &[parent, matrix, denominator] : nodes)
        tree.push_back({parent, matrix, denominator});
    new (self) SeriesTree(tree, planes, ratio, bits, instruction_set);
}

} // namespace

NB_MODULE(_series, module) {
    nb::class_<SeriesTree>(module, "SeriesTree")
        .def("__init__", construct)
        .def("advance", &SeriesTree::advance, nb::call_guard<nb::gil_scoped_release>())
        .def_prop_ro("terms", &SeriesTree::terms)
        .def_prop_ro("terms_done", &SeriesTree::terms_done)
        .def_prop_ro("scale", &SeriesTree::scale)
        .def("sum", [](const SeriesTree &self, int index, int plane) {
            return to_python(self.sum(index, plane));
        });
}
