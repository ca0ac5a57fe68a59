#pragma once

#include "core/registers/history.h"
#include "core/registers/point.h"
#include "core/traffic/record.h"

#include <QObject>

namespace rtulab::ui {

struct Track {
    SlaveId slave;
    Point point;
    /// Picks its colour.
    int shade = 0;
    History history{};
};

/// The points that one page plots, and their histories.
class TrendSet final : public QObject {
    Q_OBJECT
public:
    static constexpr std::size_t kMaxTracks = 32;
    using Wanted = std::vector<std::pair<SlaveId, Point>>;

    const std::vector<Track>& tracks() const { return tracks_; }
    /// A point that still reads its registers in the same way keeps its history.
    void plot(const Wanted& wanted);
    /// The ticked points of any list of devices.
    template <class Device>
    void plotTicked(const std::vector<Device>& devices) {
        Wanted wanted;
        for (const Device& device : devices)
            for (const Point& point : *device.points)
                if (point.plotted && wanted.size() <= kMaxTracks)
                    wanted.emplace_back(device.id, point);
        plot(wanted);
    }
    bool isOverfull() const { return overfull_; }

    void add(SlaveId slave, const BlockValues& values, Instant time);
    /// Takes the values of good replies, and leaves a gap for each failed read.
    void addTraffic(const Records& records);
    /// Nothing is being read, so no line may be drawn across the time until something is.
    void interrupt();
    void forgetHistory();

signals:
    void tracksChanged();
    void samplesAdded();

private:
    std::vector<Track> tracks_;
    bool overfull_ = false;
};

} // namespace rtulab::ui
