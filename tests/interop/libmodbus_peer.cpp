// An independent peer: libmodbus as a slave at address 17, or as a master that polls one.
#include <modbus.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <string>
#include <vector>

namespace {

constexpr int kSlave = 17;
constexpr int kSize = 2100;

/// Over TCP, `listener` is the socket on which each next client is awaited.
int serve(modbus_t* context, int listener) {
    modbus_mapping_t* map = modbus_mapping_new(kSize, kSize, kSize, kSize);
    for (int address = 0; address < kSize; ++address) {
        map->tab_registers[address] = static_cast<uint16_t>(1000 + address);
        map->tab_input_registers[address] = static_cast<uint16_t>(2000 + address);
        map->tab_input_bits[address] = address % 3 == 0 ? 1 : 0;
    }
    std::array<uint8_t, MODBUS_MAX_ADU_LENGTH> request{};
    if (listener >= 0)
        modbus_tcp_accept(context, &listener);
    for (;;) {
        const int size = modbus_receive(context, request.data());
        if (size > 0)
            modbus_reply(context, request.data(), size, map);
        else if (size < 0 && listener >= 0)
            modbus_tcp_accept(context, &listener);
        else if (size < 0 && (errno == ECONNRESET || errno == EIO))
            return 0;
    }
}

int poll(modbus_t* context) {
    std::array<uint16_t, 10> values{};
    while (modbus_read_registers(context, 0, values.size(), values.data()) > 0) {
    }
    return 1;
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() != 3) {
        std::fputs("usage: libmodbus-peer slave|master PORT BAUD, or tcp-slave HOST PORT\n", stderr);
        return 2;
    }
    const bool overTcp = arguments[0] == "tcp-slave";
    modbus_t* context = overTcp ? modbus_new_tcp(arguments[1].c_str(), std::stoi(arguments[2]))
                                : modbus_new_rtu(arguments[1].c_str(), std::stoi(arguments[2]), 'N', 8, 1);
    const int listener = overTcp ? modbus_tcp_listen(context, 1) : -1;
    if (modbus_set_slave(context, kSlave) != 0 || (overTcp ? listener : modbus_connect(context)) < 0) {
        std::perror("libmodbus-peer");
        return 3;
    }
    std::fputs("Serving or polling\n", stderr);
    return arguments[0] == "master" ? poll(context) : serve(context, listener);
}
