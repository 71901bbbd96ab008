# The checks that guard the tree are tested like the rest of it.

find_package(Python3 3.10 REQUIRED)

add_test(NAME tools.layout COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py)
add_test(NAME tools.catalog COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/misnamed-entry
                                    ${PROJECT_SOURCE_DIR} ${CMAKE_CXX_COMPILER})
