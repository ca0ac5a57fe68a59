#pragma once

#include "core/files/capture/capture_reader.h"
#include "core/files/capture/traffic_writer.h"
#include "ui/widgets/colours.h"

#include <QObject>
#include <QTimer>

namespace rtulab::ui {

class BusSession;

/// Records, saves and opens one connection's traffic. Long files go in slices, so the window stays responsive.
class TrafficFiles final : public QObject {
    Q_OBJECT
public:
    explicit TrafficFiles(BusSession& session);

    /// From now on.
    void record(const std::string& path);
    void stopRecording();
    bool isRecording() const { return recorder_.has_value(); }
    /// All that the table holds, whatever the filter.
    void save(const std::string& path, TrafficFormat format);
    /// In place of what the table holds. The port is closed first.
    void open(const std::string& path);

signals:
    void news(rtulab::ui::Tone tone, const QString& text);

private:
    bool beginWork();
    void saveSlice();
    void openSlice();
    void report(const Error& error);

    BusSession& session_;
    std::optional<TrafficWriter> recorder_;
    std::optional<TrafficWriter> saver_;
    std::optional<CaptureReader> reader_;
    std::uint64_t next_ = 0;
    std::uint64_t end_ = 0;
    std::uint64_t saved_ = 0;
    QString name_;
    QTimer worker_;
};

} // namespace rtulab::ui
