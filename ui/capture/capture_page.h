#pragma once

#include "ui/capture/capture_loader.h"
#include "ui/session/context.h"
#include "ui/session/page.h"
#include "ui/session/sessions.h"

#include <QString>
#include <QWidget>
#include <optional>
#include <string>

class QTabWidget;

namespace rtulab::ui {

class TrafficPanel;

/// A capture or a text log: its traffic, values, trend and writes. It has a workspace of its own, so it leaves the
/// user's alone.
class CapturePage final : public Page {
    Q_OBJECT

public:
    CapturePage(const Context& outer, const std::string& path);
    ~CapturePage() override;

    QWidget* inspector() override;
    QString unsavedWork() const override;

private:
    QWidget* makeServerChoice();

    Document document_;
    Runtime runtime_;
    Sessions sessions_;
    Context context_;
    std::optional<CaptureLoader> loader_;
    TrafficPanel* traffic_ = nullptr;
    QTabWidget* tabs_;
    bool hasTypedNames_ = false;
};

} // namespace rtulab::ui
