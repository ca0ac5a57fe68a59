#include "ui/connection/connection_bar.h"

#include "core/io/system/virtual_port.h"
#include "ui/connection/bus_session.h"
#include "ui/connection/line_dialog.h"
#include "ui/connection/port_box.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QCheckBox>
#include <QDir>

namespace rtulab::ui {
namespace {

PortList extraPorts(BusRole role) {
    PortList ports{{std::string(kVirtualBusName), phrase("Built in; joins this window's pages")}};
    if (role == BusRole::Slave && system::hasVirtualPorts())
        ports.push_back({std::string(kVirtualPortPrefix) + QDir::temp().filePath("rtulab").toStdString(),
                         phrase("New port for other programs")});
    if (role != BusRole::Listener)
        ports.push_back({fmt::format("{}127.0.0.1:1502", kTcpPrefix), phrase("Modbus TCP; type any address")});
    ports.push_back({fmt::format("{}127.0.0.1:4001", kRtuOverTcpPrefix), phrase("RTU over TCP; type any address")});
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

ConnectionBar::ConnectionBar(BusSession& session, BusRole role)
    : session_(session), role_(role), port_(new PortBox(extraPorts(role))), baud_(baudBox()), format_(formatBox()),
      readOnly_(new QCheckBox(tr("Read-only"))),
      connect_(button({}, [this] { session_.isActive() ? session_.close() : static_cast<void>(ensureOpen()); })),
      status_(plainLabel()), message_(new MessageLine) {
    QPushButton* more = button(tr("More…"), [this] {
        if (commit())
            (new LineDialog(session_, role_, this))->open();
    });
    connect_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Disconnect")) + 28);
    readOnly_->setToolTip(tr("Blocks every request that could change a device, raw frames included"));
    QHBoxLayout* controls = row({tr("Port"), port_, tr("Baud"), baud_, format_, named(more, tr("More line settings")),
                                 readOnly_, connect_, status_, Stretch{}});
    controls->setStretchFactor(port_, 4);
    setLayout(column({controls, message_}));
    readOnly_->setVisible(role == BusRole::Master);

    connect(&session_, &BusSession::configChanged, this, &ConnectionBar::showConfig);
    connect(&session_, &BusSession::stateChanged, this, &ConnectionBar::showState);
    connect(readOnly_, &QCheckBox::clicked, this, &ConnectionBar::commit);
    for (QComboBox* box : std::initializer_list<QComboBox*>{port_, baud_, format_})
        connect(box, &QComboBox::activated, this, &ConnectionBar::commit);
    connect(baud_->lineEdit(), &QLineEdit::editingFinished, this, &ConnectionBar::commit);
    // Two pages can show one connection, so what is typed on one must reach the other.
    connect(port_->lineEdit(), &QLineEdit::editingFinished, this, &ConnectionBar::commit);
    connect(port_->lineEdit(), &QLineEdit::returnPressed, this, &ConnectionBar::ensureOpen);
    showConfig();
    showState();
}

bool ConnectionBar::commit() {
    const auto line = parseLineSettings(baud_->currentText().toStdString(), format_->currentText().toStdString());
    if (!line) {
        message_->say(line.error());
        readOnly_->setChecked(session_.config().rules.readOnly);
        return false;
    }
    PortConfig config = session_.config();
    config.port = port_->port();
    config.rules.line = *line;
    config.rules.readOnly = readOnly_->isChecked();
    session_.setConfig(std::move(config));
    return true;
}

bool ConnectionBar::ensureOpen() {
    if (!commit())
        return false;
    if (!session_.isActive())
        session_.open();
    return true;
}

void ConnectionBar::showConfig() {
    const PortConfig& config = session_.config();
    port_->setPort(config.port);
    baud_->setCurrentText(QString::number(config.rules.line.baud));
    format_->setCurrentText(qs(config.rules.line.format()));
    readOnly_->setChecked(config.rules.readOnly);
    for (QComboBox* box : {baud_, format_})
        box->setEnabled(!config.isNetworked());
}

void ConnectionBar::showState() {
    const LinkState& state = session_.state();
    const bool active = session_.isActive();
    const bool waiting = active && state.phase == LinkState::Phase::Reconnecting;
    port_->setEnabled(!active);
    connect_->setText(active ? tr("Disconnect") : tr("Connect"));
    const std::array doing{tr("● Connected"), tr("● Answering"), tr("● Listening")};
    status_->setText(waiting                    ? tr("◌ Waiting for the port")
                     : active && state.isOpen() ? doing[static_cast<std::size_t>(role_)]
                                                : tr("○ Not connected"));
    if (waiting)
        message_->say(Tone::Warning, (qs(state.error->message()) + ' ' + tr("Work resumes by itself when it returns.") +
                                      '\n' + qs(state.obstacle))
                                         .trimmed());
    else if (state.isClosed() && state.error && !active)
        message_->say(*state.error);
    else
        message_->say(state.warnings.empty() ? Tone::Plain : Tone::Warning,
                      active ? (paragraphs(state.warnings) + '\n' + paragraphs(state.remarks)).trimmed() : QString());
}

} // namespace rtulab::ui
