#include "ui/registers/readings_panel.h"

#include "core/registers/interpretation.h"
#include "ui/table/cell_view.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QLabel>
#include <QModelIndex>
#include <QString>
#include <algorithm>

namespace rtulab::ui {

ReadingsPanel::ReadingsPanel()
    : model_({{tr("Type"), 8}, restColumn(tr("Reading"), 8)}), intro_(mutedLabel()),
      forOthers_(named(new QCheckBox, tr("Same order for the others"))), table_(new DataTable(tr("Readings"), model_)) {
    table_->setEmptyState(tr("Read some registers, then select the first one of a value."));
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    forOthers_->setToolTip(tr("A device has one byte order for all of its 32- and 64-bit points, as a rule"));
    setLayout(stack({padded(column({intro_, forOthers_})), table_}));
    setStartFocus(this, table_);
    connect(table_, &DataTable::clicked, this, [this](const QModelIndex& index) { adopt(model_.rowAt(index.row())); });
    connect(table_, &DataTable::rowActivated, this, &ReadingsPanel::adopt);
}

void ReadingsPanel::setRegisters(const std::optional<BlockValues>& registers, const RegisterFormat& present,
                                 int others) {
    const bool isSamePlace = registers && registers_ && registers->block == registers_->block;
    registers_ = registers;
    present_ = present;
    others_ = others;
    forOthers_->setText(tr("Same order for %L1 more").arg(others));
    forOthers_->setHidden(others == 0);
    if (isSamePlace)
        return showRows();
    const std::vector<Interpretation> all =
        registers ? interpretations(registers->values) : std::vector<Interpretation>();
    order_.clear();
    // Swapping the words of one register changes nothing.
    for (std::size_t index = 0; index < all.size(); ++index)
        if (!all[index].text.empty() && (all[index].type.registers() > 1 || all[index].order == ByteOrder::Abcd ||
                                         all[index].order == ByteOrder::Badc))
            order_.push_back(index);
    std::ranges::stable_sort(order_, std::greater(), [&](std::size_t index) {
        return std::pair(all[index].plausible, all[index].plausible && all[index].type == present.type);
    });
    model_.clear();
    showRows();
    table_->setCurrentIndex(model_.index(0, 0));
}

void ReadingsPanel::updateValues(const std::optional<BlockValues>& registers) {
    if (registers != registers_)
        setRegisters(registers, present_, others_);
}

void ReadingsPanel::showRows() {
    intro_->setText(!registers_ ? QString()
                                : tr("From %1 on: %2. Likely readings have a ✓. Click one to use it.")
                                      .arg(qs(referenceText(registers_->block.table(), registers_->block.first())),
                                           qs(toHex(packWords(registers_->values))).left(23)));
    const std::vector<Interpretation> all =
        registers_ ? interpretations(registers_->values) : std::vector<Interpretation>();
    std::vector<RowsModel::Row> rows;
    for (const std::size_t index : order_) {
        const Interpretation& reading = all[index];
        const RegisterFormat format{reading.type, reading.order};
        const bool inUse = format.type == present_.type && format.order == present_.order;
        rows.push_back(
            {{.text = qs(format.text()),
              .tone = inUse ? Tone::Accent : Tone::Plain,
              .tip = inUse ? tr("In use") : QString(),
              .icon = inUse ? Icon::Dot : Icon::None},
             {(reading.plausible ? "✓ " : "") + qs(reading.text), reading.plausible ? Tone::Good : Tone::Muted}});
    }
    model_.update(std::move(rows));
}

void ReadingsPanel::adopt(int row) {
    const Interpretation reading = interpretations(registers_->values)[order_[static_cast<std::size_t>(row)]];
    emit adopted({reading.type, reading.order}, others_ > 0 && forOthers_->isChecked() && isWideNumber(reading.type));
}

} // namespace rtulab::ui
