#pragma once

#include "ui/session/context.h"

#include <QTimer>
#include <QWidget>
#include <optional>

class QCheckBox;
class QLineEdit;
class QMenu;
class QShowEvent;

namespace rtulab::ui {

class BusSession;
class DataTable;
class ExchangeInspector;
class MessageLine;
class TrafficModel;

/// One connection's traffic table, with its filter.
class TrafficPanel final : public QWidget {
    Q_OBJECT

public:
    TrafficPanel(const Context& context, BusSession& session);

    /// Shows the selected row, or else the latest.
    QWidget* inspector() const;

protected:
    void showEvent(QShowEvent* /*event*/) override { followTail(); }

private:
    QWidget* makeToolRow();
    void offerCommands();
    void fillMenu(QMenu& menu);
    void applyFilter();
    void fitColumns();
    void followTail();
    void setLive(bool live);
    void showSelection();
    void inspect();
    void copyBytes();
    void askToSaveTraffic(TrafficFormat format);
    std::optional<int> inspectedRow() const;

    Context context_;
    BusSession& session_;
    TrafficModel& model_;
    DataTable* view_;
    ExchangeInspector* inspector_;
    MessageLine* message_;
    QLineEdit* slave_;
    QLineEdit* function_;
    QLineEdit* address_;
    QLineEdit* bytes_;
    QCheckBox* errorsOnly_;
    /// It keeps the latest row in view. Otherwise it is pinned to where the user is reading.
    bool live_;
    std::optional<int> inspected_;
    QTimer inspectTimer_;
};

} // namespace rtulab::ui
