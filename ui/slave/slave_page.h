#pragma once

#include "ui/shell/bus_page.h"
#include "ui/slave/slave_bank.h"

class QLineEdit;
class QListWidget;
class QTabWidget;

namespace rtulab::ui {

class MessageLine;

class SlavePage final : public BusPage {
    Q_OBJECT
public:
    SlavePage();
    ~SlavePage() override { destroyChildren(); }

    SlaveBank& bank() { return bank_; }

protected:
    void showEvent(QShowEvent* /*event*/) override { bank_.setWatched(true); }
    void hideEvent(QHideEvent* /*event*/) override { bank_.setWatched(false); }

private:
    QWidget* makeDeviceList();
    void showDevices();
    void applyAddress();

    SlaveBank bank_;
    QListWidget* list_;
    QLineEdit* address_;
    QTabWidget* tabs_;
    MessageLine* message_;
};

} // namespace rtulab::ui
