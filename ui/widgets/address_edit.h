#pragma once

#include "core/protocol/address.h"

#include <QStringList>
#include <QWidget>
#include <optional>

class QLineEdit;

namespace rtulab::ui {

/// The wire address and the manual's reference side by side. Typing in either updates the other.
class AddressEdit final : public QWidget {
    Q_OBJECT
public:
    AddressEdit();

    Result<Address> address() const;
    Table table() const { return table_; }
    void setTable(Table table);
    void set(Table table, Address address);

signals:
    /// A typed reference may have changed the table too.
    void changed();
    void returnPressed();
    void editingFinished();

private:
    void showReference();

    QLineEdit* wire_;
    QLineEdit* reference_;
    Table table_ = Table::Holding;
    std::optional<Error> badReference_;
};

/// The tables in the order of Table's values.
QStringList tableTitles();

} // namespace rtulab::ui
