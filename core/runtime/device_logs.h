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
/// A file is opened for its first row, so merely opening a workspace makes none. When a device's columns or address
/// change, its log goes on in a numbered file, such as log-2.csv.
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

    /// The file that rows go to, unless the device has no log or its log has failed.
    std::optional<std::string> pathOf(DeviceId device) const;

signals:
    /// A log has started, stopped or moved.
    void changed();
    void notice(rtulab::DeviceId device, rtulab::DeviceLogs::Importance importance, const std::string& text);
    /// A log has stopped without the user's asking.
    void failed(const rtulab::Error& error);

private:
    struct Log {
        LogOptions options;
        SlaveId slave;
        PointList points;
        std::optional<ValueLog> file{};
        bool failed = false;
    };

    void follow(const Workspace& workspace);
    void adapt(Log& log, const Device& device);
    void addRow(const Round& round);
    /// The first file is the one that the options name; later ones have their number in their names.
    LogOptions optionsOfFile(LogOptions options, int number) const;

    Document& document_;
    LiveValues& values_;
    std::map<DeviceId, Log> logs_;
};

} // namespace rtulab
