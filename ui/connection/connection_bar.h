#pragma once

#include "core/io/port_config.h"
#include "core/io/port_list.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;

namespace rtulab::ui {

class BusSession;
class MessageLine;
class PortBox;

enum class BusRole { Master, Slave, Listener };

/// The top of a page: which port, at what settings, and whether it is open.
class ConnectionBar final : public QWidget {
    Q_OBJECT
public:
    ConnectionBar(BusSession& session, BusRole role);

    /// Opens the port as typed, unless it is open. False if the settings are refused.
    bool ensureOpen();
    /// Hands what is typed to the session.
    bool commit();
    bool controls(const BusSession& session) const { return &session == &session_; }

private:
    void showConfig();
    void showState();

    BusSession& session_;
    BusRole role_;
    PortBox* port_;
    QComboBox* baud_;
    QComboBox* format_;
    QCheckBox* readOnly_;
    QPushButton* connect_;
    QLabel* status_;
    MessageLine* message_;
};

QComboBox* baudBox();
QComboBox* formatBox();

} // namespace rtulab::ui
