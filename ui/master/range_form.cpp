#include "ui/master/range_form.h"

#include "core/framing/envelope.h"
#include "ui/session/bus_session.h"
#include "ui/widgets/address_edit.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/function_box.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QString>

namespace rtulab::ui {

RangeForm::RangeForm(BusSession& session)
    : session_(session), slave_(lineEdit(tr("Slave"), {}, 4)), function_(new FunctionBox(tr("Read function"))),
      address_(new AddressEdit), count_(lineEdit(tr("Count"), {}, 4)), interval_(lineEdit(tr("Interval (ms)"), {}, 5)),
      preview_(named(plainLabel(), tr("Request bytes"))), message_(new MessageLine) {
    for (const Table table : {Table::Coil, Table::Discrete, Table::Holding, Table::Input})
        function_->addItem(qs(functionTitle(readFunction(table))), number(table));
    preview_->setFont(fixedFont());
    preview_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    preview_->setMinimumWidth(preview_->fontMetrics().horizontalAdvance('0') * 23);
    setLayout(stack({wrappingRow({tr("Slave"), slave_, function_, tr("From"), address_, tr("Count"), count_,
                                  tr("Poll every"), row({interval_, tr("ms")}), tr("Sends"), preview_}),
                     message_}));
    setStartFocus(this, slave_);
    for (QLineEdit* edit : {slave_, count_, interval_}) {
        connect(edit, &QLineEdit::textEdited, this, &RangeForm::showBytes);
        connect(edit, &QLineEdit::editingFinished, this, &RangeForm::finished);
        connect(edit, &QLineEdit::returnPressed, this, &RangeForm::returnPressed);
    }
    connect(address_, &AddressEdit::returnPressed, this, &RangeForm::returnPressed);
    connect(address_, &AddressEdit::editingFinished, this, &RangeForm::finished);
    connect(function_, &QComboBox::activated, this, [this] {
        address_->setTable(static_cast<Table>(function_->currentData().toInt()));
        showBytes();
        emit finished();
    });
    connect(address_, &AddressEdit::changed, this, [this] {
        function_->setCurrentIndex(function_->findData(number(address_->table())));
        showBytes();
    });
    connect(&session_, &BusSession::configChanged, this, &RangeForm::showBytes);
}

void RangeForm::setView(const RegisterView& view) {
    view_ = view;
    if (typed() == view)
        return;
    slave_->setText(QString::number(number(view.slave)));
    count_->setText(QString::number(view.block.count()));
    interval_->setText(millisecondsText(view.interval));
    address_->set(view.block.table(), view.block.first());
}

Result<RegisterView> RangeForm::typed() const {
    InputReader input;
    RegisterView view = view_;
    view.slave = input.take(parseSlaveId(InputReader::text(slave_)));
    const Address first = input.take(address_->address());
    const int count = input.integer(count_, 1, maxReadCount(address_->table()));
    view.interval = input.milliseconds(interval_, 0ms, kMaxInterval);
    view.block = input.take(Block::make(address_->table(), first, count), view.block);
    // The formats of single values belong to the registers that they were chosen for.
    if (view.slave != view_.slave || view.block.table() != view_.block.table())
        view.formats.clear();
    return input.verdict().map([&] { return view; });
}

void RangeForm::showBytes() {
    const auto view = typed();
    preview_->setText(message_->accepts(view)
                          ? qs(toHex(wrap({view->slave, *readPdu(view->block)}, session_.config().effectiveRules())))
                          : "–");
}

} // namespace rtulab::ui
