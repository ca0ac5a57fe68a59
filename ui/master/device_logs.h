#pragma once

#include "core/files/value_log.h"
#include "core/master/device_round.h"
#include "ui/widgets/colours.h"

#include <QObject>

#include <map>

class QWidget;

namespace rtulab::ui {

/// The CSV logs that are running, one for a slave at most.
class DeviceLogs final : public QObject {
    Q_OBJECT
public:
    /// Asks for the options and the file.
    void begin(const PolledDevice& device, QWidget* parent);
    void stop(SlaveId slave);
    /// Keeps each log going through an edit of its device, and stops those whose device is gone.
    void follow(const std::vector<PolledDevice>& devices);
    /// The file's name, if that slave is being logged.
    std::optional<std::string> pathOf(SlaveId slave) const;
    void add(const PolledDevice& device, const PollReport& report);

signals:
    void started();
    void changed();
    /// What has happened to a log without the user's asking; empty once that is out of date.
    void news(rtulab::ui::Tone tone, const QString& text);

private:
    struct Running {
        LogOptions options;
        PointList points;
        ValueLog log;
        DeviceRound round{};
    };

    /// False if the log cannot go on.
    bool adapt(Running& running, const PointList& points);

    std::map<SlaveId, Running> running_;
};

} // namespace rtulab::ui
