// The module intrel.constants.polylog._series. Its types are documented in _series.pyi.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "common/python_integers.hpp"
#include "polylog/series.hpp"
#include "polylog/zeta_table.hpp"

namespace nb = nanobind;
using namespace intrel;

namespace {

using Nodes = std::vector<std::tuple<int, std::array<int, 4>, int>>;
using Words = std::vector<std::pair<std::array<int, 3>, int>>;

void construct_tree(SeriesTree *self, const Nodes &nodes, nb::handle ratio_list, int planes,
                    double ratio, long bits, const std::string &instruction_set) {
    std::vector<Integration> tree;
    for (const auto &[parent, matrix, denominator] : nodes)
        tree.push_back({parent, matrix, denominator});
    std::vector<LongRatio> long_ratios;
    for (nb::handle parts : ratio_list)
        long_ratios.push_back({from_python(parts[0]), from_python(parts[1])});
    new (self) SeriesTree(tree, long_ratios, planes, ratio, bits, instruction_set);
}

void construct_table(ZetaTable *self, const Words &word_list, int seed_divisions, long terms,
                     nb::handle last_seed, long seed_bits, const std::string &instruction_set) {
    std::vector<TailWord> words;
    for (const auto &[parts, divisions] : word_list)
        words.push_back({{parts[0], parts[1], parts[2]}, divisions});
    new (self)
        ZetaTable(words, seed_divisions, terms, from_python(last_seed), seed_bits, instruction_set);
}

} // namespace

NB_MODULE(_series, module) {
    nb::class_<SeriesTree>(module, "SeriesTree")
        .def("__init__", construct_tree)
        .def("advance", &SeriesTree::advance, nb::call_guard<nb::gil_scoped_release>())
        .def_prop_ro("terms", &SeriesTree::terms)
        .def_prop_ro("terms_done", &SeriesTree::terms_done)
        .def_prop_ro("scale", &SeriesTree::scale)
        .def_prop_ro("term_error", &SeriesTree::term_error)
        .def("sum", [](const SeriesTree &self, int index, int plane) {
            return to_python(self.sum(index, plane));
        });
    nb::class_<ZetaTable>(module, "ZetaTable")
        .def("__init__", construct_table)
        .def("advance", &ZetaTable::advance, nb::call_guard<nb::gil_scoped_release>())
        .def_prop_ro("terms_left", &ZetaTable::terms_left)
        .def_prop_ro("scale", &ZetaTable::scale)
        .def("value", [](const ZetaTable &self, int word) { return to_python(self.value(word)); });
    module.attr("TERM_GROUP") = TERM_GROUP;
    module.attr("MAX_TABLE_TERMS") = ZetaTable::MAX_TERMS;
    module.attr("SEED_GUARD_BITS") = ZetaTable::SEED_GUARD_BITS;
}
