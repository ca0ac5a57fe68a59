#include "ui/slave/raw_values_panel.h"

#include "core/model/emulation.h"
#include "core/protocol/payloads.h"
#include "ui/points/device_selection.h"
#include "ui/registers/value_status.h"
#include "ui/widgets/address_edit.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/table_view.h"

#include <QApplication>
#include <QClipboard>
#include <QShortcut>

namespace rtulab::ui {

RawValuesModel::RawValuesModel(DeviceSelection& selection, LiveValues& values)
    : RegisterModel(tr("Used by the master")), selection_(selection), values_(values) {
    connect(&selection_, &DeviceSelection::changed, this, &RawValuesModel::showDevice);
    connect(&values_, &LiveValues::changed, this, [this](DeviceId device) {
        if (device == device_)
            refreshRows(places_.size());
    });
    showDevice();
}

void RawValuesModel::showDevice() {
    const RegisterStore store(selection_.current() != nullptr ? blocksOf(*selection_.current()) : std::vector<Block>());
    std::vector<std::pair<Table, Address>> places;
    for (const Table table : {Table::Holding, Table::Input, Table::Coil, Table::Discrete})
        for (const Cell& cell : store.cells(table))
            places.emplace_back(table, cell.address);
    if (std::exchange(device_, selection_.currentId()) != selection_.currentId() || places != places_)
        replaceRows(places.size(), [&] { places_ = std::move(places); });
}

Block RawValuesModel::placeAt(int row) const {
    const auto [table, address] = places_[static_cast<std::size_t>(row)];
    return {table, address};
}

RegisterRow RawValuesModel::registerAt(int row) const {
    const auto [table, address] = places_[static_cast<std::size_t>(row)];
    const LiveValue live = values_.value(device_, rawPoint(table, address));
    return {table, address, live, true, {usageText(live), Tone::Muted}};
}

RawValuesPanel::RawValuesPanel(DeviceSelection& selection, LiveValues& values, SlaveBus& bus)
    : selection_(selection), bus_(bus), model_(selection, values),
      table_(choiceBox(tr("Table"), tableTitles(), Table::Holding)), address_(new AddressEdit),
      count_(lineEdit(tr("Count"), "10", 5)), fillValue_(lineEdit(tr("Fill value"), "0", 6)),
      view_(model_.makeView(
          tr("Registers served"),
          tr("Only the addresses that you add exist; all others get exception 02. Add a range above."))),
      message_(new MessageLine) {
    QPushButton* paste = button(tr("Paste"), [this] { this->paste(); });
    paste->setToolTip(tr("Values from the clipboard, from the selected row down"));
    QVBoxLayout* layout = column({row({table_, tr("From"), address_, tr("Count"), count_,
                                       button(tr("Add range"), [this] { addTypedRange(); }), Stretch{}}),
                                  view_, message_,
                                  row({tr("Selected rows:"), button(tr("Fill with"), [this] { fill(); }), fillValue_,
                                       paste, button(tr("Remove rows"), [this] { removeSelected(); }), Stretch{}})});
    layout->setContentsMargins(6, 6, 6, 6);
    setLayout(layout);

    connect(table_, &QComboBox::currentIndexChanged, this, [this] { address_->setTable(chosen<Table>(table_)); });
    connect(address_, &AddressEdit::changed, this, [this] { table_->setCurrentIndex(number(address_->table())); });
    connect(&model_, &RegisterModel::rejected, this, [this](const Error& error) { message_->say(error); });
    connect(&model_, &RegisterModel::edited, this,
            [this](const BlockValues& edited) { message_->accepts(bus_.setValues(selection_.currentId(), {edited})); });
    new QShortcut(QKeySequence::Paste, view_, this, &RawValuesPanel::paste, Qt::WidgetShortcut);
}

void RawValuesPanel::addTypedRange() {
    InputReader input;
    const Address first = input.take(address_->address());
    const int count = input.integer(count_, 1, kTableSize);
    message_->accepts(input.verdict()
                          .and_then([&] { return Block::make(address_->table(), first, count); })
                          .and_then([this](const Block& block) {
                              return selection_.editCurrent(
                                  tr("add a range"), [&](Device& device) { addRange(device.emulation.ranges, block); });
                          }));
}

void RawValuesPanel::removeSelected() {
    std::vector<Block> runs;
    for (const int index : selectedRows(view_)) {
        const Block one = model_.placeAt(index);
        if (!runs.empty() && runs.back().table() == one.table() &&
            number(runs.back().last()) + 1 == number(one.first()))
            runs.back() = runs.back().spanning(one);
        else
            runs.push_back(one);
    }
    if (runs.empty())
        return message_->say(Tone::Warning, tr("Select the rows first."));
    message_->accepts(selection_.editCurrent(tr("remove addresses"), [&](Device& device) {
        for (const Block& run : runs)
            removeRange(device.emulation.ranges, run);
    }));
    const auto isSelected = [&](const Point& point) {
        return std::ranges::any_of(runs, [&](const Block& run) { return run.overlaps(point.block()); });
    };
    if (std::ranges::any_of(*selection_.current()->points, isSelected))
        message_->say(Tone::Warning, tr("Addresses that belong to a point stay until the point is removed."));
}

void RawValuesPanel::fill() {
    const std::vector<int> rows = selectedRows(view_);
    const std::string text = InputReader::text(fillValue_);
    assign(rows, std::vector<std::string_view>(rows.size(), text));
}

void RawValuesPanel::paste() {
    const std::string text = QApplication::clipboard()->text().toStdString();
    const std::vector<std::string_view> texts = splitAny(text, " ,;\t\r\n");
    std::vector<int> rows = selectedRows(view_);
    if (!rows.empty()) {
        if (texts.empty() || texts.size() > static_cast<std::size_t>(model_.rowCount() - rows[0]))
            return message_->say(Tone::Bad,
                                 tr("The clipboard has %1 values, and %2 rows are left from here. Nothing was changed.")
                                     .arg(texts.size())
                                     .arg(model_.rowCount() - rows[0]));
        rows.resize(texts.size());
        std::iota(rows.begin(), rows.end(), rows[0]);
    }
    assign(rows, texts);
}

void RawValuesPanel::assign(const std::vector<int>& rows, const std::vector<std::string_view>& texts) {
    if (rows.empty())
        return message_->say(Tone::Warning, tr("Select the rows first."));
    std::vector<BlockValues> values;
    for (const int index : rows) {
        const Block place = model_.placeAt(index);
        const auto value = (holdsBits(place.table()) ? parseBitValue : parseRegisterValue)(texts[values.size()]);
        if (!message_->accepts(value))
            return;
        values.push_back({place, {*value}});
    }
    message_->accepts(bus_.setValues(selection_.currentId(), values));
}

} // namespace rtulab::ui
