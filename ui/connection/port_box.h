#pragma once

#include "core/io/port_list.h"

#include <QComboBox>
#include <QTimer>

namespace rtulab::ui {

/// The described list of ports, which follows hot-plugging. Any other path can be typed.
class PortBox final : public QComboBox {
    Q_OBJECT
public:
    /// `extras` are offered after the real ports.
    explicit PortBox(PortList extras, std::function<PortList()> source = listPorts);

    std::string port() const;
    /// An empty name chooses the first USB adapter, if there is one.
    void setPort(const std::string& port);
    void showPopup() override;

private:
    void refresh();

    PortList extras_;
    std::function<PortList()> source_;
    PortList listed_;
    QTimer watch_;
};

} // namespace rtulab::ui
