#include "ui/trend/trend_set.h"

#include "core/runtime/live_values.h"

#include <algorithm>
#include <utility>

namespace rtulab::ui {

TrendSet::TrendSet(LiveValues& values) : values_(values) {
    connect(&values_, &LiveValues::sampled, this, &TrendSet::add);
    connect(&values_, &LiveValues::interrupted, this, &TrendSet::interrupt);
}

void TrendSet::plot(std::vector<Track> wanted) {
    const auto reading = [](const Track& track) {
        const Point& point = track.point;
        return std::tie(track.device, track.slave, point.table, point.address, point.type, point.order, point.scale,
                        point.offset);
    };
    std::vector<Track> before = std::exchange(tracks_, {});
    overfull_ = wanted.size() > kMaxTracks;
    for (Track& track : std::span(wanted).first(std::min(wanted.size(), kMaxTracks))) {
        const auto old =
            std::ranges::find_if(before, [&](const Track& each) { return reading(each) == reading(track); });
        if (old != before.end()) {
            track.shade = old->shade;
            track.history = std::move(old->history);
            before.erase(old);
        }
        while (std::ranges::count(tracks_, track.shade, &Track::shade) +
                   std::ranges::count(before, track.shade, &Track::shade) >
               0)
            ++track.shade;
        tracks_.push_back(std::move(track));
    }
    emit tracksChanged();
}

void TrendSet::plotTicked(const std::vector<Device>& devices) {
    std::vector<Track> wanted;
    for (const Device& device : devices)
        for (const Point& point : *device.points)
            if (point.plotted && wanted.size() <= kMaxTracks)
                wanted.push_back({device.id, device.slave, point});
    plot(std::move(wanted));
}

void TrendSet::askForValues() {
    for (const Track& track : tracks_)
        values_.value(track.device, track.point);
}

void TrendSet::add(DeviceId device, const Block& block, Instant time) {
    for (Track& track : tracks_) {
        if (track.device != device || !block.contains(track.point.block()))
            continue;
        const LiveValue live = values_.value(device, track.point, time);
        // A wider read may have covered its addresses without counting for this point.
        if (live.time != time && live.quality != Quality::Failed)
            continue;
        const auto value = live.usable();
        track.history.add({time, value ? numberOf(*value) : std::nullopt});
        emit samplesAdded();
    }
}

void TrendSet::interrupt(DeviceId device) {
    for (Track& track : tracks_)
        if (track.device == device) {
            track.history.add({Instant(), std::nullopt});
            emit samplesAdded();
        }
}

void TrendSet::forgetHistory() {
    for (Track& track : tracks_)
        track.history = History();
    emit samplesAdded();
}

} // namespace rtulab::ui
