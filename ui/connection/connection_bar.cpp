#include "ui/connection/connection_bar.h"

#include "core/io/system/virtual_port_support.h"
#include "ui/connection/line_dialog.h"
#include "ui/connection/port_box.h"
#include "ui/session/bus_session.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/tool_row.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QRegularExpression>
#include <QString>
#include <QToolButton>
#include <string>

namespace rtulab::ui {
namespace {

PortList extraPorts(Role role) {
    PortList ports{{endpointText(VirtualBus{}), phrase("Built in; joins this window's buses")},
                   {endpointText(VirtualBus{"second"}), phrase("Another built-in bus; type any name")}};
    if (role == Role::Slave && system::hasVirtualPorts())
        ports.push_back(
            {endpointText(VirtualPort{QDir::temp().filePath("rtulab").toStdString()}), phrase("New virtual port")});
    if (role != Role::Monitor)
        ports.push_back({endpointText(ModbusTcp{"127.0.0.1:1502"}), phrase("Modbus TCP; type any address")});
    ports.push_back({endpointText(RtuOverTcp{"127.0.0.1:4001"}), phrase("RTU over TCP; type any address")});
    if (role != Role::Monitor)
        ports.push_back({endpointText(ModbusUdp{"127.0.0.1:1502"}), phrase("Modbus over UDP; type any address")});
    ports.push_back({endpointText(RtuOverUdp{"127.0.0.1:4001"}), phrase("RTU over UDP; type any address")});
    return ports;
}

} // namespace

QComboBox* baudBox() {
    QComboBox* box = comboBox(ConnectionBar::tr("Baud rate"),
                              {"1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200", "230400"});
    box->setEditable(true);
    box->setInsertPolicy(QComboBox::NoInsert);
    box->setCompleter(nullptr);
    box->setCurrentText(QString::number(LineSettings{}.baud));
    return box;
}

QComboBox* formatBox() {
    QComboBox* box = comboBox(ConnectionBar::tr("Character format"),
                              {"8E1", "8N1", "8N2", "8O1", "8E2", "8O2", "7E1", "7O1", "7N2", "7N1", "7E2", "7O2"});
    box->setToolTip(ConnectionBar::tr("Data bits, parity (Even, None, Odd) and stop bits"));
    return box;
}

ConnectionBar::ConnectionBar(const Context& context, BusSession& session)
    : context_(context), session_(session), role_(session.bus().definition().role), name_(heading({})),
      port_(new PortBox(extraPorts(role_), context.ports)), openPort_(lineEdit(tr("Port in use"))), baud_(baudBox()),
      format_(formatBox()), lineControls_(widgetOf(row({baud_, format_}))) {
    openPort_->setReadOnly(true);
    openPort_->setMaximumWidth(port_->maximumWidth());
    openPort_->setMinimumWidth(port_->minimumSizeHint().width());
    openPort_->setToolTip(tr("Disconnect to choose another port"));
    baud_->setToolTip(baud_->accessibleName());
    QToolButton* settings = commandButton(offer(this, Command::LineSettings, [this] {
        if (commit())
            (new LineDialog(session_, role_, this))->open();
    }));
    settings->setToolButtonStyle(Qt::ToolButtonIconOnly);
    offerIf(
        this, Command::ChoosePort,
        [this] {
            port_->setFocus();
            port_->lineEdit()->selectAll();
        },
        [this] { return !session_.isActive(); });
    auto* controls = new ToolRow({name_, port_, openPort_, lineControls_, settings, makeConnectButton(),
                                  makeLockButton(), makeRecordButton(), Stretch{}});
    for (QWidget* port : std::initializer_list<QWidget*>{port_, openPort_})
        static_cast<QBoxLayout*>(controls->layout())->setStretchFactor(port, 100);
    setLayout(column({controls}));

    session_.commitTyped = [this] { return commit(); };
    connect(&context_.document, &Document::changed, this, &ConnectionBar::showName);
    connect(&session_, &BusSession::configChanged, this, &ConnectionBar::showConfig);
    connect(&session_, &BusSession::stateChanged, this, &ConnectionBar::showState);
    for (QComboBox* box : std::initializer_list<QComboBox*>{port_, baud_, format_})
        connect(box, &QComboBox::activated, this, &ConnectionBar::commit);
    for (const QComboBox* box : std::initializer_list<QComboBox*>{port_, baud_})
        connect(box->lineEdit(), &QLineEdit::editingFinished, this, [this, box] {
            if (box->lineEdit()->isModified())
                commit();
        });
    connect(port_->lineEdit(), &QLineEdit::returnPressed, &session_, &BusSession::ensureOpen);
    showName();
    showConfig();
    showState();
}

QWidget* ConnectionBar::makeConnectButton() {
    QToolButton* made = commandButton(offer(
        this, Command::Connect,
        [this] { session_.isActive() ? session_.bus().close() : static_cast<void>(session_.ensureOpen()); },
        [this] {
            return session_.isActive() ? CommandState{.text = tr("Disconnect"), .icon = Icon::Disconnect}
                                       : CommandState();
        }));
    made->setAutoRaise(false);
    return made;
}

QWidget* ConnectionBar::makeLockButton() {
    const auto toggle = [this] {
        context_.accepts(
            context_.document.editBus(session_.bus().id(), phrase("switching the write lock"), [](Bus& bus) {
                bus.connection.rules.readOnly = !bus.connection.rules.readOnly;
            }));
    };
    QToolButton* made = commandButton(offer(this, Command::WriteLock, toggle, [this] {
        const bool locked = session_.config().rules.readOnly;
        return CommandState{role_ == Role::Master, locked, {}, locked ? Icon::Lock : Icon::Unlock};
    }));
    if (role_ != Role::Master)
        made->hide();
    return made;
}

QWidget* ConnectionBar::makeRecordButton() {
    const auto toggle = [this] {
        if (session_.files().isRecording())
            return session_.files().stopRecording();
        askSavePath(this, tr("Record to a capture"), "traffic.pcapng",
                    [this](const std::string& path) { session_.files().record(path); });
    };
    return commandButton(offer(this, Command::Record, toggle,
                               [this] {
                                   return session_.files().isRecording()
                                              ? CommandState{.text = tr("Stop recording"), .icon = Icon::Stop}
                                              : CommandState();
                               }),
                         tr("Record"));
}

bool ConnectionBar::commit() {
    const auto line = parseLineSettings(baud_->currentText().toStdString(), format_->currentText().toStdString());
    if (!line) {
        context_.message().say(line.error());
        return false;
    }
    if (static const QRegularExpression hostAndPort(R"(^[\w.-]+:\d+$)");
        !session_.isActive() && std::holds_alternative<SerialPort>(parseEndpoint(port_->port())) &&
        hostAndPort.match(qs(port_->port())).hasMatch()) {
        context_.message().say(Tone::Bad, tr("That looks like a network address. Type tcp://%1 for Modbus TCP, or "
                                             "rtu+tcp://%1 for a device server that passes RTU frames.")
                                              .arg(qs(port_->port())));
        return false;
    }
    PortConfig config = session_.config();
    if (!session_.isActive())
        config.endpoint = parseEndpoint(port_->port());
    config.rules.line = *line;
    return session_.setConfig(config).has_value();
}

void ConnectionBar::showName() {
    name_->setText(fontMetrics().elidedText(qs(printable(session_.bus().definition().name)), Qt::ElideRight, 140) +
                   ' ');
}

void ConnectionBar::showConfig() {
    const PortConfig& config = session_.config();
    port_->setPort(config.portName());
    openPort_->setText(port_->currentText());
    openPort_->setCursorPosition(0);
    baud_->setCurrentText(QString::number(config.rules.line.baud));
    format_->setCurrentText(qs(config.rules.line.format()));
    lineControls_->setHidden(isNetworked(config.endpoint));
}

void ConnectionBar::showState() {
    const bool active = session_.isActive();
    const bool hadFocus = port_->hasFocus() || openPort_->hasFocus();
    // The focus must not wander on into the baud rate of a live port.
    QWidget* shown = active ? static_cast<QWidget*>(openPort_) : port_;
    shown->show();
    if (hadFocus)
        shown->setFocus();
    (active ? static_cast<QWidget*>(port_) : openPort_)->hide();
    CommandAction::refreshAll();
}

} // namespace rtulab::ui
