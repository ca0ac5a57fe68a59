#pragma once

#include "ui/bus_page/bus_page.h"

namespace rtulab::ui {

class MasterPage;

/// Finding, surveying and checking devices, all on one master's bus.
class ScanPage final : public BusPage {
    Q_OBJECT
public:
    ScanPage(Runtime& runtime, MasterPage& master);

    QString summary() const override { return session().summary(true); }

signals:
    /// Something has been handed to the master's page.
    void masterWanted();
};

} // namespace rtulab::ui
