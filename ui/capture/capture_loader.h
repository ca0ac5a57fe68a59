#pragma once

#include "core/files/capture/capture_reader.h"
#include "core/files/file_claim.h"
#include "ui/widgets/colours.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QTimer>
#include <future>
#include <optional>
#include <string>

namespace rtulab {
class Error;
class MonitorBus;
} // namespace rtulab

namespace rtulab::ui {

class BusSession;

/// Reads a capture or a text log into a monitor bus. Long files go in slices, so the window stays responsive.
class CaptureLoader final : public QObject {
    Q_OBJECT

public:
    CaptureLoader(BusSession& session, std::string path);

    /// Of a network capture it shows one server, since the same slave address on another is another device: the one
    /// named, or else the first.
    void load(const std::string& server = {});

signals:
    void statusChanged(rtulab::ui::Tone tone, const QString& text);
    void serversFound(const QStringList& servers, const QString& shown);

private:
    void readCaptureSlice();
    void finishCapture();
    void readTextSlice();
    void stop(const Error& error);

    BusSession& session_;
    MonitorBus& bus_;
    std::string path_;
    FileClaim claim_;
    std::string server_;
    std::optional<CaptureReader> reader_;
    std::optional<LineSettings> line_;
    /// A long log takes seconds to read, which another thread does.
    std::future<Result<Records>> parsing_;
    Records parsed_;
    std::size_t next_ = 0;
    QTimer worker_;
};

} // namespace rtulab::ui
