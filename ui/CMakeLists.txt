find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg)

rtulab_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(rtulab_ui STATIC ${sources})
set_target_properties(rtulab_ui PROPERTIES AUTOMOC ON)
target_link_libraries(rtulab_ui PUBLIC rtulab_io Qt6::Widgets PRIVATE Qt6::Svg)
target_precompile_headers(rtulab_ui PRIVATE <QtWidgets> <fmt/core.h> <tl/expected.hpp>)
