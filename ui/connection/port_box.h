#pragma once

#include "ui/session/context.h"

#include <QComboBox>
#include <QTimer>
#include <string>

namespace rtulab::ui {

/// The described list of ports, which follows hot-plugging. Any other path can be typed.
class PortBox final : public QComboBox {
    Q_OBJECT
public:
    /// `extras` are offered after the real ports.
    explicit PortBox(PortList extras, PortSource source);

    std::string port() const;
    /// An empty name chooses the first USB adapter, if there is one.
    void setPort(const std::string& port);
    void showPopup() override;

private:
    void refresh();

    PortList extras_;
    PortSource source_;
    PortList listed_;
    QTimer watch_;
};

} // namespace rtulab::ui
