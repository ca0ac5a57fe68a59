#pragma once

#include "ui/master/master_link.h"

#include <QWidget>

class QPushButton;

namespace rtulab::ui {

class MessageLine;

/// Says why the reads of a device or a register view fail, for as long as they do, with the button that may help.
class ReadTrouble final : public QWidget {
public:
    ReadTrouble(const MasterLink& link, DeviceId device);

private:
    void refresh();

    MasterLink link_;
    DeviceId device_;
    MessageLine* message_;
    QPushButton* fix_;
    Problem problem_;
};

} // namespace rtulab::ui
