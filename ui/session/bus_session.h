#pragma once

#include "core/runtime/traffic_names.h"
#include "ui/session/timebase.h"
#include "ui/session/traffic_files.h"
#include "ui/session/traffic_model.h"

#include <QObject>
#include <QString>
#include <functional>
#include <map>
#include <vector>

namespace rtulab {
class Document;
class MasterBus;
class RunningBus;
} // namespace rtulab

namespace rtulab::ui {

/// A bus as the views see it: its settings in the document, its state in the runtime, and its traffic. It outlives any
/// view, so closing a tab stops nothing.
class BusSession final : public QObject {
    Q_OBJECT

public:
    BusSession(Document& document, RunningBus& bus, Timebase timebase);

    RunningBus& bus() const { return bus_; }
    /// Null unless the bus has that role.
    MasterBus* master() const;
    const PortConfig& config() const { return bus_.definition().connection; }
    /// An edit of the document. It takes effect at once if the port is open.
    Result<> setConfig(const PortConfig& config);
    /// Takes over what is typed in the connection bar. False if that is refused.
    std::function<bool()> commitTyped = [] { return true; };
    /// Opens the port as typed, unless it is open. False if the settings are refused.
    bool ensureOpen();
    /// The user has connected, though the port may be away for the moment.
    bool isActive() const { return bus_.isActive(); }
    const LinkState& state() const { return bus_.state(); }

    // For a master. Each connects if need be.
    Result<> readView(DeviceId view);
    /// Polling follows the view's edits.
    Result<> setViewPolled(DeviceId view, bool polled);
    bool isViewPolled(DeviceId view) const { return viewPolls_.contains(view); }
    void readDevices();
    void setDevicesPolled(bool polled);

    TrafficModel& traffic() { return traffic_; }
    TrafficFiles& files() { return files_; }
    /// The counters, for the status bar: those of the bus, or of its latest scan, survey or check.
    QString summary(bool ofBorrower = false) const;

signals:
    void configChanged();
    void stateChanged();
    void recordsArrived(const rtulab::Traffic& traffic);

private:
    void addTraffic(const Traffic& traffic);
    void addPortEvent(const LinkState& state);
    void noteConnected(bool connected, Instant time);
    void followDocument();
    Result<> startViewPoll(const RegisterView& view);

    Document& document_;
    RunningBus& bus_;
    PortConfig shownConfig_;
    std::vector<Device> namedDevices_;
    TrafficNames names_;
    TrafficModel traffic_;
    TrafficFiles files_;
    /// Each with the view as it was when its poll started.
    std::map<DeviceId, std::pair<JobId, RegisterView>> viewPolls_;
    bool wasConnected_ = false;
};

} // namespace rtulab::ui
