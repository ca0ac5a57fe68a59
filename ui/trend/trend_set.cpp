#include "ui/trend/trend_set.h"

#include "core/protocol/pdu.h"

namespace rtulab::ui {

void TrendSet::plot(const Wanted& wanted) {
    const auto reading = [](const Point& point) {
        return std::tie(point.table, point.address, point.type, point.order, point.scale, point.offset);
    };
    std::vector<Track> before = std::exchange(tracks_, {});
    overfull_ = wanted.size() > kMaxTracks;
    for (const auto& entry : std::span(wanted).first(std::min(wanted.size(), kMaxTracks))) {
        const auto old = std::ranges::find_if(before, [&](const Track& track) {
            return track.slave == entry.first && reading(track.point) == reading(entry.second);
        });
        Track track{entry.first, entry.second};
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

void TrendSet::add(SlaveId slave, const BlockValues& values, Instant time) {
    for (Track& track : tracks_) {
        if (track.slave != slave || !values.block.contains(track.point.block()))
            continue;
        const auto value = readPoint(track.point, values.part(track.point.block()));
        track.history.add({time, value ? numberOf(*value) : std::nullopt});
        emit samplesAdded();
    }
}

void TrendSet::addTraffic(const Records& records) {
    for (const Record& record : tracks_.empty() ? std::span<const Record>() : records) {
        const auto asked = record.request ? blockRead(record.request->pdu) : std::nullopt;
        if (!asked)
            continue;
        const bool good = record.kind == RecordKind::Reply && !record.isError();
        if (const auto values = good ? valuesRead(record.request->pdu, record.message()->pdu) : std::nullopt) {
            add(record.request->slave, *values, record.time);
            continue;
        }
        // After a timeout the device's other blocks may not be asked at all.
        for (Track& track : tracks_)
            if (track.slave == record.request->slave &&
                (record.kind == RecordKind::Timeout || asked->overlaps(track.point.block())))
                track.history.add({record.time, std::nullopt});
        emit samplesAdded();
    }
}

void TrendSet::interrupt() {
    for (Track& track : tracks_)
        track.history.add({Instant(), std::nullopt});
    emit samplesAdded();
}

void TrendSet::forgetHistory() {
    for (Track& track : tracks_)
        track.history = History();
    emit samplesAdded();
}

} // namespace rtulab::ui
