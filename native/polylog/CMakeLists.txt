intrel_add_module(_series constants/polylog bindings.cpp series.cpp)
intrel_add_kernels(_series step.cpp)
