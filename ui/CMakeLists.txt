find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)
find_file(RTULAB_ICON_FONT MaterialIcons-Regular.ttf REQUIRED
    PATHS /usr/share/fonts/truetype/material-design-icons-iconfont NO_CMAKE_FIND_ROOT_PATH
    DOC "The Material Icons font, which is built into the window")

rtulab_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(rtulab_ui STATIC ${sources})
rtulab_compile_by_folder(rtulab_ui)
set_target_properties(rtulab_ui PROPERTIES AUTOMOC ON)
target_compile_definitions(rtulab_ui PRIVATE RTULAB_NO_ENGINES)
target_link_libraries(rtulab_ui PUBLIC rtulab_runtime Qt6::Widgets)
target_precompile_headers(rtulab_ui PRIVATE <QtWidgets> <fmt/core.h> <tl/expected.hpp>)

set_source_files_properties(${RTULAB_ICON_FONT} PROPERTIES QT_RESOURCE_ALIAS icons.ttf)
qt_add_resources(rtulab_ui icons PREFIX / FILES ${RTULAB_ICON_FONT})
file(GLOB_RECURSE manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/*.png)
qt_add_resources(rtulab_ui manual BASE ${PROJECT_SOURCE_DIR}/docs PREFIX /manual FILES ${manual})
