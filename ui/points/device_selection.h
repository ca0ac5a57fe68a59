#pragma once

#include "core/runtime/document.h"
#include "core/runtime/running_bus.h"

namespace rtulab::ui {

/// The devices of one bus, and which of them its page shows. A device that is added, or that an undo changes, becomes
/// the current one.
class DeviceSelection final : public QObject {
    Q_OBJECT
public:
    DeviceSelection(Document& document, const RunningBus& bus);

    const std::vector<Device>& devices() const { return shown_; }
    /// Null while there is none.
    const Device* current() const { return current_ < shown_.size() ? &shown_[current_] : nullptr; }
    std::size_t currentIndex() const { return current_; }
    /// An id that no device has, while there is none.
    DeviceId currentId() const { return current() != nullptr ? current()->id : DeviceId{}; }
    void select(DeviceId device);

    // `action` names the edit in the Undo menu.
    Result<> editBus(const QString& action, const std::function<void(Bus&)>& change);
    Result<> editDevice(DeviceId device, const QString& action, const std::function<void(Device&)>& change);
    Result<> editCurrent(const QString& action, const std::function<void(Device&)>& change,
                         Document::Merge merge = Document::Merge::No);
    Result<> removeCurrent();

signals:
    /// A device came, went or was edited, or another became the current one.
    void changed();

private:
    void follow(Document::Change change);

    Document& document_;
    const RunningBus& bus_;
    /// A copy, so that rows keep their meaning until changed() says otherwise.
    std::vector<Device> shown_;
    std::size_t current_ = 0;
};

} // namespace rtulab::ui
