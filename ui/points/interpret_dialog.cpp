#include "ui/points/interpret_dialog.h"

#include "core/registers/interpretation.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QCheckBox>
#include <QDialog>
#include <QHeaderView>
#include <QTableWidget>

namespace rtulab::ui {

void showInterpretations(QWidget* parent, const BlockValues& registers, ValueType present, int others,
                         const std::function<void(const Adoption&)>& adopt) {
    const std::vector<Interpretation> all = interpretations(registers.values);
    const auto orders = static_cast<int>(kOrderNames.all.size());
    auto* table = named(new QTableWidget(static_cast<int>(all.size()) / orders, orders), QDialog::tr("Readings"));
    for (int index = 0; index < std::ssize(all); ++index) {
        const Interpretation& reading = all[static_cast<std::size_t>(index)];
        auto* item = new QTableWidgetItem((reading.plausible ? "✓ " : "") + qs(reading.text));
        item->setFlags(reading.text.empty() ? Qt::NoItemFlags : Qt::ItemIsEnabled | Qt::ItemIsSelectable);
        item->setForeground(toneColour(reading.plausible ? Tone::Good : Tone::Muted));
        if (reading.plausible)
            item->setBackground(tint(toneColour(Tone::Good)));
        table->setItem(index / orders, index % orders, item);
        table->setVerticalHeaderItem(index / orders, new QTableWidgetItem(qs(reading.type.name())));
        table->setHorizontalHeaderItem(index % orders, new QTableWidgetItem(qs(kOrderNames[reading.order])));
    }
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setTabKeyNavigation(false);
    const auto likeliest = std::ranges::max_element(
        all, {}, [&](const Interpretation& reading) { return std::pair(reading.plausible, reading.type == present); });
    const auto start = static_cast<int>(likeliest - all.begin());
    table->setCurrentCell(start / orders, start % orders);
    auto* forOthers = named(
        new QCheckBox(
            QDialog::tr("Use that byte order for all of this device's 32- and 64-bit points (%L1 more)").arg(others)),
        QDialog::tr("Same order for the others"));

    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QDialog::tr("Types and byte orders"));
    const QString intro = QDialog::tr("From %1 on: %2. Likely readings have a ✓. Click one to use it.")
                              .arg(qs(Block(registers.block.table(), registers.block.first()).text()),
                                   qs(toHex(packWords(registers.values))).left(47));
    QVBoxLayout* layout = column({wrappingLabel(intro), forOthers, table,
                                  row({Stretch{}, button(QDialog::tr("Close"), [dialog] { dialog->reject(); })})});
    layout->setContentsMargins(9, 9, 9, 9);
    dialog->setLayout(layout);
    forOthers->setHidden(others == 0);
    table->setFocus();
    const auto choose = [=](const QModelIndex& index) {
        const Interpretation& reading = all[static_cast<std::size_t>(index.row()) * kOrderNames.all.size() +
                                            static_cast<std::size_t>(index.column())];
        if (!dialog->isVisible() || reading.text.empty())
            return;
        dialog->accept();
        adopt({reading.type, reading.order, forOthers->isChecked() && isWideNumber(reading.type)});
    };
    QObject::connect(table, &QTableWidget::clicked, dialog, choose);
    QObject::connect(table, &QTableWidget::activated, dialog, choose);
    dialog->resize(820, 150 + table->verticalHeader()->length());
    dialog->open();
}

} // namespace rtulab::ui
