#include "ui/master/quick_read_panel.h"

#include "core/framing/envelope.h"
#include "core/master/polling.h"
#include "core/protocol/functions/read.h"
#include "ui/master/master_link.h"
#include "ui/points/interpret_dialog.h"
#include "ui/widgets/address_edit.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/function_box.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/table_view.h"

namespace rtulab::ui {

QComboBox* writeStyleBox() {
    QComboBox* box = comboBox(QuickReadPanel::tr("Write with"),
                              {QuickReadPanel::tr("Automatic"), QuickReadPanel::tr("05 (0x05), 06 (0x06)"),
                               QuickReadPanel::tr("15 (0x0F), 16 (0x10)")});
    box->setToolTip(QuickReadPanel::tr("Some devices take only the single or only the multiple write functions"));
    return box;
}

QuickReadPanel::QuickReadPanel(MasterLink& link)
    : link_(link), slave_(lineEdit(tr("Slave"), "1", 4)), function_(new FunctionBox(tr("Read function"))),
      address_(new AddressEdit), count_(lineEdit(tr("Count"), "10", 4)),
      interval_(lineEdit(tr("Interval (ms)"), "500", 6)), writeStyle_(writeStyleBox()),
      read_(button(tr("Read"), [this] { readOnce(); })), poll_(toggleButton(tr("Poll"), [this](bool on) { poll(on); })),
      preview_(named(plainLabel(), tr("Request bytes"))),
      view_(model_.makeView(tr("Registers read"),
                            tr("Choose a port, say which slave and addresses you want, then press Read."))),
      message_(new MessageLine), writeMessage_(new MessageLine) {
    for (const Table table : {Table::Coil, Table::Discrete, Table::Holding, Table::Input})
        function_->addItem(qs(functionTitle(readFunction(table))), number(table));
    function_->setCurrentIndex(function_->findData(number(Table::Holding)));
    preview_->setFont(fixedFont());
    preview_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    view_->setToolTip(tr("Double-click a value, or press F2, to write it"));
    QVBoxLayout* layout =
        column({row({tr("Slave"), slave_, function_, tr("From"), address_, tr("Count"), count_, Stretch{}}),
                row({read_, poll_, tr("every"), interval_, tr("ms"), plainLabel("    " + tr("Sends")), preview_,
                     Stretch{}, button(tr("Try types…"), [this] { interpret(); }), tr("Write with"), writeStyle_}),
                view_, writeMessage_, message_});
    layout->setContentsMargins(6, 6, 6, 6);
    setLayout(layout);

    for (QLineEdit* edit : {slave_, count_, interval_}) {
        connect(edit, &QLineEdit::textChanged, this, &QuickReadPanel::handleTyping);
        connect(edit, &QLineEdit::returnPressed, read_, &QPushButton::click);
    }
    connect(address_, &AddressEdit::returnPressed, read_, &QPushButton::click);
    connect(function_, &QComboBox::currentIndexChanged, this, [this] {
        address_->setTable(static_cast<Table>(function_->currentData().toInt()));
        handleTyping();
    });
    connect(address_, &AddressEdit::changed, this, [this] {
        function_->setCurrentIndex(function_->findData(number(address_->table())));
        handleTyping();
    });
    connect(&model_, &RegisterModel::edited, this, &QuickReadPanel::write);
    connect(&model_, &RegisterModel::rejected, this, [this](const Error& error) { writeMessage_->say(error); });
    connect(&link_.session(), &BusSession::stateChanged, this, [this] {
        if (!link_.session().isActive())
            poll_->setChecked(false);
    });
    connect(&link_.session(), &BusSession::configChanged, this, &QuickReadPanel::showBytes);
    connect(&ticker_, &QTimer::timeout, this, [this] { model_.tick(); });
    ticker_.start(1s);
    handleTyping();
}

void QuickReadPanel::aimAt(const QuickRead& aim) {
    slave_->setText(QString::number(number(aim.slave)));
    count_->setText(QString::number(aim.block.count()));
    interval_->setText(millisecondsText(aim.interval));
    address_->set(aim.block.table(), aim.block.first());
}

bool QuickReadPanel::isPolling() const {
    return poll_->isChecked();
}

void QuickReadPanel::setPaused(bool paused) {
    paused_ = paused;
    // The end of the connection is what ends some pauses, and must not open it again.
    if (poll_->isChecked() && link_.session().isActive())
        poll(true);
}

void QuickReadPanel::interpret() {
    const std::vector<int> rows = selectedRows(view_);
    Words words;
    for (int index = rows.empty() ? model_.rowCount() : rows[0];
         index < model_.rowCount() && model_.registerAt(index).value; ++index)
        if (index < rows[0] + 4 || index <= rows.back())
            words.push_back(*model_.registerAt(index).value);
    if (words.empty() || holdsBits(model_.registerAt(0).table))
        return writeMessage_->say(Tone::Warning, tr("Read some registers, then select the first one of a value."));
    const Point first = rawPoint(model_.registerAt(0).table, model_.registerAt(rows[0]).address);
    showInterpretations(this, {first.block(), words}, first.type, 0,
                        [this, point = first](const Adoption& adopted) mutable {
                            point.type = adopted.type;
                            point.order = adopted.order;
                            emit pointAdopted(model_.slave(), point);
                        });
}

Result<QuickRead> QuickReadPanel::typedAim() const {
    InputReader input;
    const SlaveId slave = input.take(parseSlaveId(InputReader::text(slave_)));
    const Address first = input.take(address_->address());
    const int count = input.integer(count_, 1, maxReadCount(address_->table()));
    const Duration interval = input.milliseconds(interval_, 0ms, kMaxInterval);
    return input.verdict()
        .and_then([&] { return Block::make(address_->table(), first, count); })
        .map([&](const Block& block) {
            return QuickRead{slave, block, interval};
        });
}

void QuickReadPanel::handleTyping() {
    // Polling what is half typed would send requests that nobody meant.
    poll_->setChecked(false);
    const auto aim = typedAim();
    writeMessage_->dismiss();
    read_->setEnabled(aim.has_value());
    poll_->setEnabled(aim.has_value());
    showBytes();
    if (message_->accepts(aim) && model_.rowCount() > 0)
        model_.aimAt(aim->slave, aim->block, aim->interval);
}

void QuickReadPanel::showBytes() {
    const auto aim = typedAim();
    preview_->setText(aim ? qs(toHex(wrap(aim->request().message, link_.session().config().effectiveRules()))) : "–");
}

std::optional<QuickRead> QuickReadPanel::prepare() {
    const auto aim = typedAim();
    if (!message_->accepts(aim) || !link_.ensureOpen())
        return std::nullopt;
    model_.aimAt(aim->slave, aim->block, aim->interval);
    return *aim;
}

void QuickReadPanel::readOnce() {
    if (const auto aim = prepare())
        link_.send(this, aim->request(), [this](const Outcome& outcome) { handleOutcome(outcome); });
}

void QuickReadPanel::poll(bool on) {
    poll_->setText(on ? tr("Stop") : tr("Poll"));
    if (!on || paused_)
        return link_.cancel(pollJob_);
    const auto aim = prepare();
    if (!aim)
        return poll_->setChecked(false);
    const auto report = link_.relay<Outcome>([this](const Outcome& outcome) { handleOutcome(outcome); });
    link_.start(pollJob_,
                [aim, report](Master& master) { return pollRequest(master, aim->request(), {aim->interval}, report); });
}

void QuickReadPanel::handleOutcome(const Outcome& outcome) {
    model_.handleOutcome(outcome);
    const auto aim = typedAim();
    // The connection bar tells of a lost port.
    if (aim && aim->request().message == outcome.request)
        outcome.status == Status::PortLost ? message_->dismiss() : showOutcome(message_, outcome);
}

void QuickReadPanel::write(const BlockValues& values) {
    const Point point = rawPoint(values.block.table(), values.block.first());
    link_.write({{model_.slave()}}, point, QString::number(values.values[0]), chosen<WriteStyle>(writeStyle_),
                writeMessage_, [this](const Outcome& readBack) { model_.handleOutcome(readBack); });
}

} // namespace rtulab::ui
