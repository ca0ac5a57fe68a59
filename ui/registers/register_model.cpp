#include "ui/registers/register_model.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/payloads.h"
#include "ui/registers/value_status.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table_view.h"

namespace rtulab::ui {

RegisterModel::RegisterModel(const QString& statusTitle)
    : TableModel({tr("Address"), tr("Reference"), tr("Hex"), tr("Unsigned"), tr("Signed"), tr("Binary"), statusTitle}) {
}

QTableView* RegisterModel::makeView(const QString& name, const QString& emptyText) {
    QTableView* view = tableView(name, this, emptyText, {8, 10, 7, 10, 9, 21});
    view->setItemDelegate(new DeliberateEditDelegate(view));
    return view;
}

CellView RegisterModel::cell(int row, int column) const {
    const RegisterRow shown = registerAt(row);
    if (column == AddressColumn)
        return {QString::number(number(shown.address))};
    if (column == Reference)
        return {qs(referenceText(shown.table, shown.address))};
    if (column == StatusColumn)
        return shown.status;
    if (holdsBits(shown.table) && (column == Hex || column == Signed))
        return {};

    CellView view{"–", shown.live.usable() ? Tone::Plain : Tone::Muted, true, isHighlighted(shown.live)};
    if (const auto word = shown.word()) {
        if (column == Binary)
            view.text = !holdsBits(shown.table) ? qs(toBinary(*word)) : *word != 0 ? tr("on") : tr("off");
        else if (column == Hex)
            view.text = QString::asprintf("%04X", *word);
        else
            view.text = QString::number(column == Signed ? static_cast<std::int16_t>(*word) : int{*word});
    }
    if (shown.editable)
        view.editText = shown.word() ? view.text : QString();
    if (shown.live.isOutdated() && shown.word())
        view.text = '(' + view.text + ')';
    return view;
}

void RegisterModel::edit(int row, int column, const QString& text) {
    const RegisterRow edited = registerAt(row);
    std::string typed(trimmed(text.toStdString()));
    Result<Word> value = 0;
    if (holdsBits(edited.table)) {
        value = parseBitValue(typed);
    } else if (column == Binary) {
        std::erase(typed, ' ');
        const auto bits = parseDigits(typed, 2);
        value = bits && *bits <= 0xFFFF ? Result<Word>(static_cast<Word>(*bits))
                                        : fail(errors::kNotBinary, inQuotes(typed));
    } else {
        value = parseRegisterValue(column == Hex && !contains(lowered(typed), "x") ? "0x" + typed : typed);
    }
    if (value)
        emit this->edited({Block(edited.table, edited.address), {*value}});
    else
        emit rejected(value.error());
}

} // namespace rtulab::ui
