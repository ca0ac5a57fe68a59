#pragma once

#include "core/model/device.h"
#include "core/registers/history.h"

#include <QObject>

namespace rtulab {
class LiveValues;
}

namespace rtulab::ui {

struct Track {
    DeviceId device;
    SlaveId slave;
    Point point;
    /// Picks its colour.
    int shade = 0;
    History history{};
};

/// The points that one page plots, and the history of their live values.
class TrendSet final : public QObject {
    Q_OBJECT
public:
    static constexpr std::size_t kMaxTracks = 32;

    explicit TrendSet(LiveValues& values);

    const std::vector<Track>& tracks() const { return tracks_; }
    /// A point that still reads its registers in the same way keeps its history.
    void plot(std::vector<Track> wanted);
    void plotTicked(const std::vector<Device>& devices);
    bool isOverfull() const { return overfull_; }
    /// An emulated point is sampled only while it is asked for.
    void askForValues();
    void forgetHistory();

signals:
    void tracksChanged();
    void samplesAdded();

private:
    void add(DeviceId device, const Block& block, Instant time);
    /// No line may be drawn across the time until the device is read again.
    void interrupt(DeviceId device);

    LiveValues& values_;
    std::vector<Track> tracks_;
    bool overfull_ = false;
};

} // namespace rtulab::ui
