add_executable(core-bench core_bench.cpp)
target_link_libraries(core-bench PRIVATE rtulab_io benchmark::benchmark)

if(RTULAB_WINDOW)
    add_executable(window-bench window_bench.cpp)
    target_link_libraries(window-bench PRIVATE rtulab_ui)
    add_executable(window-master window_master.cpp)
    target_link_libraries(window-master PRIVATE rtulab_ui)
    add_executable(window-slave window_slave.cpp)
    target_link_libraries(window-slave PRIVATE rtulab_ui)
endif()

add_executable(serialbus-peer serialbus_peer.cpp)
target_link_libraries(serialbus-peer PRIVATE Qt6::SerialBus Qt6::SerialPort)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_library(heap-probe MODULE heap_probe.cpp)
endif()
