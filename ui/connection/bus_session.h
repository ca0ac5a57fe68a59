#pragma once

#include "core/io/connection.h"
#include "ui/connection/traffic_model.h"

namespace rtulab::ui {

/// A page's connection as the window sees it: its settings, its state and its traffic.
class BusSession final : public QObject {
    Q_OBJECT
public:
    explicit BusSession(Engine& engine);

    const PortConfig& config() const { return config_; }
    /// Takes effect at once if the port is open.
    void setConfig(PortConfig config);
    void open();
    void close();

    /// Closes the port and empties the table, for the records of a capture. Connecting ends that.
    void beginCapture();
    bool showsCapture() const { return showsCapture_; }
    /// Added to a record's time, it gives the time since 1970.
    Duration toWallClock() const;
    void addRecords(const Records& records, const LineSettings& line);

    /// The user has connected, though the port may be away for the moment.
    bool isActive() const { return active_; }
    const LinkState& state() const { return state_; }
    const std::optional<LineErrors>& lineErrors() const { return lineErrors_; }
    TrafficModel& traffic() { return traffic_; }
    Connection& connection() { return connection_; }
    /// The counters, for the status bar.
    QString summary() const;

signals:
    void configChanged();
    void stateChanged();
    void recordsArrived(const rtulab::Records& records);

private:
    void handleState(const LinkState& state);

    PortConfig config_{.reconnect = true};
    LinkState state_;
    bool active_ = false;
    bool showsCapture_ = false;
    std::optional<LineErrors> lineErrors_;
    TrafficModel traffic_;
    Connection connection_;
};

} // namespace rtulab::ui
