#pragma once

#include "core/protocol/address.h"
#include "core/runtime/live_value.h"
#include "ui/widgets/table_model.h"

class QTableView;

namespace rtulab::ui {

struct RegisterRow {
    Table table;
    Address address;
    LiveValue live{};
    bool editable = false;
    CellView status{};

    /// The last known one; empty until it has been read.
    std::optional<Word> word() const { return live.words.empty() ? std::nullopt : std::optional(live.words[0]); }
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
