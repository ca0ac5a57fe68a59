#include "app/cli/command.h"
#include "app/cli/output.h"
#include "core/io/port_list.h"

namespace rtulab::cli {
namespace {

Result<ExitStatus> run(Arguments& arguments) {
    const PortList ports = listPorts();
    Rows rows{{"Port", "Description"}};
    for (const PortInfo& port : ports) {
        rows.push_back({port.port, port.description});
        if (arguments.has("--json"))
            print(JsonObject().text("port", port.port).text("description", port.description));
    }
    if (ports.empty())
        tell(phrase("No serial ports exist: plug in the adapter, and check its driver. Pseudo-terminals are never "
                    "listed; give their path."));
    else if (!arguments.has("--json"))
        printTable(rows);
    return ExitStatus::Ok;
}

} // namespace

Command portsCommand() {
    return {"ports", "List the serial ports", {}, {"ports", "ports --json"}, run};
}

} // namespace rtulab::cli
