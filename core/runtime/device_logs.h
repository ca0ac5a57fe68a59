#pragma once

#include "core/files/value_log.h"
#include "core/model/workspace.h"
#include "core/runtime/live_value.h"

#include <QObject>

#include <map>

namespace rtulab {

class Document;
class LiveValues;

/// Writes the log of each polled device that has one in the workspace: a row for each round.
///
/// A file is opened for its first row, so merely opening a workspace makes none. One file never holds the values of two
/// devices: an edit that changes what the columns mean also moves the log on to its next part, such as log-2.csv.
class DeviceLogs final : public QObject {
    Q_OBJECT
public:
    enum class Importance { Remark, Warning };

    DeviceLogs(Document& document, LiveValues& values);

    /// Opens the file, and gives the device that log as an edit of the document. A file with other columns is refused.
    Result<> start(DeviceId device, const LogOptions& options);
    Result<> stop(DeviceId device);
    /// Opens a device's log now, if it has one, so that a long run fails at its start.
    Result<> open(DeviceId device);

    /// Lets the failed logs of the bus try again with their next row.
    void retry(const Bus& bus);
    /// Completes an edit of a bus. The new part is then saved, and undone, together with its cause.
    void advanceParts(const Bus& before, Bus& after) const;

    /// The file that rows go to, if the device has a log.
    std::optional<std::string> pathOf(DeviceId device) const;
    bool hasFailed(DeviceId device) const;
    /// "the device on the bus", for messages.
    std::string describe(DeviceId device) const;

signals:
    /// A log has started, stopped or moved.
    void changed();
    void notice(rtulab::DeviceId device, rtulab::DeviceLogs::Importance importance, const std::string& text);
    /// A log has stopped without the user's asking.
    void failed(const rtulab::Error& error);

private:
    struct Log {
        LogOptions options;
        PointList points;
        std::optional<ValueLog> file{};
        bool failed = false;
    };

    void follow(const Workspace& workspace);
    void adapt(Log& log, const Device& device);
    void addRow(const Round& round);
    /// With the path made absolute, and with the part and the tag in its name.
    LogOptions resolved(LogOptions options, const std::string& tag = {}) const;
    std::string currentPath(const LogOptions& options) const;
    /// Another device whose log is that file.
    std::optional<DeviceId> otherUserOf(const std::string& path, DeviceId device) const;

    Document& document_;
    LiveValues& values_;
    std::map<DeviceId, Log> logs_;
};

} // namespace rtulab
