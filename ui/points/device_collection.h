#pragma once

#include "core/base/result.h"

#include <QObject>
#include <QUndoStack>

#include "core/base/errors.h"
#include <functional>

namespace rtulab::ui {

class DeviceSignals : public QObject {
    Q_OBJECT
signals:
    /// A device came, went or was redefined, or another became the current one.
    void devicesChanged();
    void valuesChanged();
    /// By the user, so there is something to save.
    void edited();
};

/// A page's devices and which is current. Every edit can be undone; lists of points are shared, so a step costs little.
template <class Device>
class DeviceCollection : public DeviceSignals {
public:
    using Devices = std::vector<Device>;

    explicit DeviceCollection(QUndoStack& undo) : undo_(undo) {}

    const Devices& devices() const { return devices_; }
    /// Null while there is none.
    const Device* current() const { return current_ < devices_.size() ? &devices_[current_] : nullptr; }
    std::size_t currentIndex() const { return current_; }
    void select(std::size_t index) { assign(devices_, index); }
    /// Not an edit, and not undone.
    void load(const Devices& devices) {
        assign({}, 0);
        assign(devices, 0);
    }

    Result<> edit(const QString& action, const std::function<void(Devices&)>& change) {
        Devices after = devices_;
        change(after);
        return check(after).map([&] {
            const std::size_t current =
                after.size() > devices_.size() ? after.size() - 1 : std::min(current_, after.size() - 1);
            if (after != devices_)
                undo_.push(new Step(*this, action, std::move(after), current));
        });
    }
    Result<> editCurrent(const QString& action, const std::function<void(Device&)>& change) {
        if (current() == nullptr)
            return fail(errors::kNoDevice);
        return edit(action, [&](Devices& all) { change(all[current_]); });
    }
    Result<> removeCurrent() {
        return edit(tr("remove a device"),
                    [this](Devices& all) { all.erase(all.begin() + static_cast<std::ptrdiff_t>(current_)); });
    }

protected:
    virtual Result<> check(const Devices& devices) const = 0;
    /// Brings the engine into line with devices().
    virtual void apply(const Devices& before) = 0;

private:
    class Step final : public QUndoCommand {
    public:
        Step(DeviceCollection& owner, const QString& action, Devices other, std::size_t current)
            : QUndoCommand(action), owner_(owner), other_(std::move(other)), current_(current) {}
        void undo() override { redo(); }
        void redo() override {
            Devices before = owner_.devices_;
            owner_.assign(std::exchange(other_, std::move(before)), current_);
            emit owner_.edited();
        }

    private:
        DeviceCollection& owner_;
        Devices other_;
        std::size_t current_;
    };

    void assign(Devices devices, std::size_t current) {
        const Devices before = std::exchange(devices_, std::move(devices));
        current_ = devices_.empty() ? 0 : std::min(current, devices_.size() - 1);
        apply(before);
        emit devicesChanged();
    }

    QUndoStack& undo_;
    Devices devices_;
    std::size_t current_ = 0;
};

} // namespace rtulab::ui
