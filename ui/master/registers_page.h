#pragma once

#include "ui/master/master_link.h"
#include "ui/registers/register_model.h"
#include "ui/session/page.h"

#include <QString>
#include <QTimer>
#include <QWidget>
#include <functional>
#include <optional>
#include <vector>

class QComboBox;
class QMenu;

namespace rtulab::ui {

class DataTable;
class RangeForm;
class ReadingsPanel;

/// A register view: any block of any slave, read with no set-up and shown as any type.
class RegistersPage final : public Page {
    Q_OBJECT

public:
    RegistersPage(const MasterLink& link, DeviceId view);

    QWidget* inspector() override;

private:
    QWidget* makeToolRow();
    void fillFormatMenu(QMenu& menu);
    void fillOptionsMenu(QMenu& menu);
    void followDocument();
    void showView();
    void showValues();
    void showSelection();
    /// Takes over what is typed. False if that is refused.
    bool commitRange();
    void edit(const QString& action, const std::function<void(RegisterView&)>& change);
    void read();
    /// The selected values, or else all.
    std::vector<RegisterModel::Item> chosenItems() const;
    std::optional<BlockValues> selectedRegisters() const;
    void showAs(const RegisterFormat& format);
    /// In the present byte order, unless only another one gives likely floats.
    void showAsType(ValueType type);
    void setOrder(ByteOrder order);
    void reselect(const std::vector<RegisterModel::Item>& before);
    void addAsPoints();

    MasterLink link_;
    RegisterView view_;
    RegisterModel model_;
    RangeForm* range_;
    DataTable* table_;
    ReadingsPanel* readings_;
    QComboBox* order_;
    QTimer refresher_;
};

} // namespace rtulab::ui
