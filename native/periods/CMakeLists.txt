intrel_add_module(_tropical constants/periods bindings.cpp tropical.cpp)
