#pragma once

#include "core/files/capture/recording.h"
#include "core/runtime/running_bus.h"
#include "ui/widgets/colours.h"

#include <QObject>
#include <QString>
#include <QTimer>
#include <optional>
#include <string>

namespace rtulab {
class Error;
}

namespace rtulab::ui {

class BusSession;

/// Records and saves one connection's traffic. Long files go in slices, so the window stays responsive.
class TrafficFiles final : public QObject {
    Q_OBJECT
public:
    explicit TrafficFiles(BusSession& session);
    ~TrafficFiles() override;

    /// From now on.
    void record(const std::string& path);
    void stopRecording();
    bool isRecording() const { return recorder_.has_value(); }
    const std::string& recordingPath() const { return recordingPath_; }
    std::uint64_t recordedCount() const { return recorded_; }
    /// All that the table holds, whatever the filter.
    void save(const std::string& path, TrafficFormat format);

signals:
    void statusChanged(rtulab::ui::Tone tone, const QString& text);

private:
    void addToRecording(const Traffic& traffic);
    void saveSlice();
    void report(const Error& error);

    BusSession& session_;
    std::optional<Recording> recorder_;
    std::string recordingPath_;
    std::uint64_t recorded_ = 0;
    struct Saving {
        SaveFile file;
        TrafficEncoder encoder;
    };
    std::optional<Saving> saver_;
    std::uint64_t next_ = 0;
    std::uint64_t end_ = 0;
    std::uint64_t saved_ = 0;
    QString name_;
    QTimer worker_;
};

} // namespace rtulab::ui
