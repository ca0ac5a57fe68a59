#include "ui/widgets/address_edit.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QLineEdit>
#include <QSizePolicy>
#include <QString>
#include <utility>

namespace rtulab::ui {

AddressEdit::AddressEdit() : wire_(lineEdit(tr("Wire address"), "0", 7)), reference_(lineEdit(tr("Reference"), {}, 7)) {
    wire_->setToolTip(tr("The address as it crosses the wire, counted from 0. Decimal, or hex as in 0x6B."));
    reference_->setToolTip(tr("The same place as manuals number it, such as 40001. Type here if yours does."));
    setLayout(row({wire_, tr("= ref."), reference_}));
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    setFocusProxy(wire_);
    showReference();

    for (const QLineEdit* edit : {wire_, reference_}) {
        connect(edit, &QLineEdit::returnPressed, this, &AddressEdit::returnPressed);
        connect(edit, &QLineEdit::editingFinished, this, &AddressEdit::editingFinished);
    }
    connect(wire_, &QLineEdit::textEdited, this, [this] {
        showReference();
        emit changed();
    });
    connect(reference_, &QLineEdit::textEdited, this, [this](const QString& text) {
        const auto place = parseReference(text.toStdString());
        badReference_ = place ? std::nullopt : std::optional(place.error());
        wire_->setText(place ? QString::number(number(place->first())) : QString());
        table_ = place ? place->table() : table_;
        emit changed();
    });
}

Result<Address> AddressEdit::address() const {
    return badReference_ ? Failure(*badReference_) : parseAddress(wire_->text().toStdString());
}

void AddressEdit::setTable(Table table) {
    if (std::exchange(table_, table) != table)
        showReference();
}

void AddressEdit::set(Table table, Address address) {
    table_ = table;
    wire_->setText(QString::number(number(address)));
    showReference();
    emit changed();
}

void AddressEdit::showReference() {
    badReference_.reset();
    const auto typed = address();
    reference_->setText(typed ? qs(referenceText(table_, *typed)) : QString());
}

QStringList tableTitles() {
    return {AddressEdit::tr("Coils"), AddressEdit::tr("Discrete inputs"), AddressEdit::tr("Input registers"),
            AddressEdit::tr("Holding registers")};
}

} // namespace rtulab::ui
