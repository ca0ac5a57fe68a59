// Qt SerialBus as a slave at address 17, or as a master that polls one, for comparison in the benchmark.
#include <QCoreApplication>
#include <QModbusRtuSerialClient>
#include <QModbusRtuSerialServer>
#include <QSerialPort>
#include <QVariant>

namespace {

constexpr int kSlave = 17;
constexpr quint16 kCount = 10;

bool open(QModbusDevice& device, const QStringList& arguments) {
    device.setConnectionParameter(QModbusDevice::SerialPortNameParameter, arguments.value(2));
    device.setConnectionParameter(QModbusDevice::SerialBaudRateParameter, arguments.value(3).toInt());
    device.setConnectionParameter(QModbusDevice::SerialParityParameter, QSerialPort::NoParity);
    return device.connectDevice() && std::fputs("Serving or polling\n", stderr) >= 0;
}

void poll(QModbusClient& client) {
    QModbusReply* reply = client.sendReadRequest({QModbusDataUnit::HoldingRegisters, 0, kCount}, kSlave);
    QObject::connect(reply, &QModbusReply::finished, [&client, reply] {
        reply->deleteLater();
        poll(client);
    });
}

} // namespace

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    const QStringList arguments = QCoreApplication::arguments();
    QModbusRtuSerialClient client;
    QModbusRtuSerialServer server;
    if (arguments.value(1) == "master") {
        if (!open(client, arguments))
            return 3;
        poll(client);
    } else {
        server.setServerAddress(kSlave);
        server.setMap({{QModbusDataUnit::HoldingRegisters, {QModbusDataUnit::HoldingRegisters, 0, kCount}}});
        if (!open(server, arguments))
            return 3;
    }
    return QCoreApplication::exec();
}
