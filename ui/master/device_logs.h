#pragma once

#include "core/files/value_log.h"
#include "core/master/device_round.h"
#include "ui/widgets/colours.h"

#include <QObject>

#include <map>

class QWidget;

namespace rtulab::ui {

/// The CSV logs that are running, one for a device at most. A device is given by its place in the list.
class DeviceLogs final : public QObject {
    Q_OBJECT
public:
    /// Asks for the options and the file.
    void begin(std::size_t device, QWidget* parent);
    void stop(std::size_t device);
    /// Call with each change of the list. It keeps each log going through an edit, and stops one whose device is gone.
    void follow(const std::vector<PolledDevice>& devices);
    /// The file's name, if that device is being logged.
    std::optional<std::string> pathOf(std::size_t device) const;
    bool isEmpty() const { return running_.empty(); }
    void add(const PolledDevice& device, const PollReport& report);

signals:
    void started();
    void changed();
    /// What has happened to a log without the user's asking; empty once that is out of date.
    void statusChanged(rtulab::ui::Tone tone, const QString& text);

private:
    struct Running {
        LogOptions options;
        ValueLog log;
        DeviceRound round{};
        /// A log can start in the middle of a round, which then gives no row.
        std::size_t pointsInRound = 0;
    };

    /// False if the log cannot go on.
    bool adapt(Running& running, const PolledDevice& before, const PolledDevice& after);

    std::vector<PolledDevice> devices_;
    std::map<std::size_t, Running> running_;
};

} // namespace rtulab::ui
