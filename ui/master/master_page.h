#pragma once

#include "ui/master/master_link.h"
#include "ui/shell/bus_page.h"

class QTabWidget;

namespace rtulab::ui {

class QuickReadPanel;

class MasterPage final : public BusPage {
    Q_OBJECT
public:
    MasterPage();
    ~MasterPage() override { destroyChildren(); }

    MasterLink& link() { return link_; }
    QuickReadPanel& quickRead() { return *quickRead_; }

private:
    MasterLink link_;
    QTabWidget* tabs_;
    QuickReadPanel* quickRead_;
};

} // namespace rtulab::ui
