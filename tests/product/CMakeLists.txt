# The product as a whole: its packages, and the commands that its manual shows.

add_test(NAME product.install
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
set_tests_properties(product.install PROPERTIES SKIP_RETURN_CODE 77 COST 100)

add_test(NAME product.links COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/links ${PROJECT_SOURCE_DIR})

# docs/guide/running.md is the test product.docs.guide.running. The index has only links.
set(docs ${PROJECT_SOURCE_DIR}/docs)
file(GLOB_RECURSE pages RELATIVE ${docs} CONFIGURE_DEPENDS ${docs}/*.md)
list(REMOVE_ITEM pages README.md)
foreach(page IN LISTS pages)
  cmake_path(REMOVE_EXTENSION page LAST_ONLY OUTPUT_VARIABLE name)
  string(REPLACE / . name ${name})
  add_test(NAME product.docs.${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/follow-page ${docs}/${page} ${PROJECT_BINARY_DIR})
endforeach()
add_test(NAME product.docs.README COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/follow-page
                                          ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_BINARY_DIR})

# The example is built against the installed package by the test above; this lets the linter see it.
add_library(tone65_example OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/embed/main.cpp)
target_link_libraries(tone65_example PRIVATE tone65::machines)
