#pragma once

#include "ui/session/context.h"

#include <QObject>
#include <QString>
#include <functional>

namespace rtulab::ui {

class BusSession;

/// One device of the document, for the panels of its view.
class DeviceLink final : public QObject {
    Q_OBJECT

public:
    DeviceLink(const Context& context, BusSession& session, DeviceId id);

    const Context& context() const { return context_; }
    BusSession& session() const { return session_; }
    Role role() const { return session_.bus().definition().role; }
    const Device& device() const { return shown_; }
    LiveValue valueOf(const Point& point) const;

    // `action` names the edit in the Undo menu.
    Result<> edit(const QString& action, const std::function<void(Device&)>& change,
                  Document::Merge merge = Document::Merge::No);
    /// Nothing changes if `change` fails.
    Result<> editPoints(const QString& action, const std::function<Result<>(Points&)>& change);

signals:
    void changed();

private:
    Context context_;
    BusSession& session_;
    /// A copy, so that rows keep their meaning until changed() says otherwise.
    Device shown_;
};

} // namespace rtulab::ui
