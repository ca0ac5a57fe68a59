#pragma once

#include "core/files/value_log.h"

#include <QObject>

class QWidget;

namespace rtulab::ui {

/// The CSV logs that are running, one for a slave at most.
class DeviceLogs final : public QObject {
    Q_OBJECT
public:
    /// Asks for the options and the file.
    void begin(const PolledDevice& device, QWidget* parent);
    void stop(SlaveId slave);
    /// Stops those whose device is gone.
    void keepOnly(const std::vector<PolledDevice>& devices);
    /// The file's name, if that slave is being logged.
    std::optional<std::string> pathOf(SlaveId slave) const;
    void add(const PolledDevice& device, const PollReport& report);

signals:
    void started();
    void stopped();
    void failed(const rtulab::Error& error);

private:
    struct Running {
        LogOptions options;
        PointList points;
        ValueLog log;
        DeviceRound round{};
    };

    std::map<SlaveId, Running> running_;
};

} // namespace rtulab::ui
