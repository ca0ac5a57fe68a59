#pragma once

#include "ui/bus_page/bus_page.h"

namespace rtulab::ui {

class MasterPage;

/// Finding, surveying and checking devices, all on the Master page's connection.
class ScanPage final : public BusPage {
    Q_OBJECT
public:
    explicit ScanPage(MasterPage& master);

signals:
    /// Something has been handed to the Master page.
    void masterWanted();
};

} // namespace rtulab::ui
