#pragma once

#include "core/protocol/address.h"
#include "ui/widgets/table_model.h"

class QTableView;

namespace rtulab::ui {

struct RegisterRow {
    Table table;
    Address address;
    /// Empty until it has been read: a failed read is never a zero.
    std::optional<Word> value{};
    /// The value is an old one.
    bool outdated = false;
    bool lit = false;
    bool editable = false;
    CellView status{};
};

/// Raw registers and bits, each in every plain notation.
class RegisterModel : public TableModel {
    Q_OBJECT
public:
    enum Column { AddressColumn, Reference, Hex, Unsigned, Signed, Binary, StatusColumn };

    explicit RegisterModel(const QString& statusTitle);
    virtual RegisterRow registerAt(int row) const = 0;
    QTableView* makeView(const QString& name, const QString& emptyText);

signals:
    void edited(const rtulab::BlockValues& values);
    void rejected(const rtulab::Error& error);

protected:
    CellView cell(int row, int column) const override;
    void edit(int row, int column, const QString& text) override;
};

} // namespace rtulab::ui
