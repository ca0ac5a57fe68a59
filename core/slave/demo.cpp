#include "core/slave/demo.h"

namespace rtulab {

SlaveDefinition demoSensor() {
    const auto point = [](const char* name, Word address, TypeKind type, const char* unit, const char* served) {
        return Point{
            .name = name, .address = Address{address}, .type = {type}, .scale = 0.1, .unit = unit, .served = served};
    };
    return {.name = "Demo sensor",
            .id = kDemoSlave,
            .points = share({point("Temperature", 0, TypeKind::I16, "°C", "sine(19,24,60)"),
                             point("Humidity", 1, TypeKind::U16, "%", "walk(40,60,0.4)"),
                             point("Pressure", 2, TypeKind::U16, "hPa", "walk(1005,1021,0.2)"),
                             {.name = "Status", .address = Address{3}, .served = "1"}})};
}

} // namespace rtulab
