#include "ui/master/master_page.h"

#include "ui/master/quick_read_panel.h"
#include "ui/widgets/controls.h"

#include <QTabWidget>

namespace rtulab::ui {

MasterPage::MasterPage() : tabs_(named(new QTabWidget, tr("Master's views"))), quickRead_(new QuickReadPanel(link_)) {
    tabs_->addTab(quickRead_, tr("Quick read"));
    assemble(link_.session(), BusRole::Master, tabs_);
    link_.ensureOpen = [this] { return bar()->ensureOpen(); };
}

} // namespace rtulab::ui
