set(INVOKE _ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv)
set(WAIT _ZN7QThread4waitE14QDeadlineTimer)
set(START _ZN7QThread5startENS_8PriorityE)

add_library(qt_ordering STATIC EXCLUDE_FROM_ALL qt_ordering.cpp)
target_link_libraries(qt_ordering PRIVATE Qt6::Core)
target_compile_definitions(qt_ordering PRIVATE INVOKE="${INVOKE}" WAIT="${WAIT}" START="${START}")
target_compile_options(qt_ordering PRIVATE -O2 -fno-sanitize=thread)
target_link_options(qt_ordering INTERFACE LINKER:--wrap=${INVOKE},--wrap=${WAIT},--wrap=${START})

if(CMAKE_CXX_FLAGS MATCHES "sanitize=thread")
    target_link_libraries(rtulab_io PUBLIC qt_ordering)
endif()
