#pragma once

#include "ui/session/context.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;

namespace rtulab::ui {

class BusSession;
class PortBox;

/// One bus in the main tool bar: which port, at what settings, and whether it is open.
class ConnectionBar final : public QWidget {
    Q_OBJECT

public:
    ConnectionBar(const Context& context, BusSession& session);

private:
    QWidget* makeConnectButton();
    QWidget* makeLockButton();
    QWidget* makeRecordButton();
    /// Hands what is typed to the session. False if it is refused.
    bool commit();
    void showName();
    void showConfig();
    void showState();

    Context context_;
    BusSession& session_;
    Role role_;
    QLabel* name_;
    PortBox* port_;
    /// Takes the place of the list while the bus is connected, since a disabled list is hard to read.
    QLineEdit* openPort_;
    QComboBox* baud_;
    QComboBox* format_;
    QWidget* lineControls_;
};

QComboBox* baudBox();
QComboBox* formatBox();

} // namespace rtulab::ui
