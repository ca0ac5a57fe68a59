add_executable(core-bench core_bench.cpp)
target_link_libraries(core-bench PRIVATE rtulab_io benchmark::benchmark)

add_executable(serialbus-peer serialbus_peer.cpp)
target_link_libraries(serialbus-peer PRIVATE Qt6::SerialBus Qt6::SerialPort)
