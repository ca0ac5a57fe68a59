#include "core/runtime/recent_reads.h"

#include "core/protocol/pdu.h"

namespace rtulab {

void RecentReads::add(DeviceId device, const Outcome& outcome) {
    if (const auto block = blockRead(outcome.request.pdu)) {
        auto values = outcome.values();
        append(device, {outcome.time, block, values ? std::move(values->values) : Words()});
    }
}

void RecentReads::interrupt(DeviceId device) {
    if (const auto found = devices_.find(device); found != devices_.end() && found->second.items.back().block)
        append(device, {found->second.items.back().time, std::nullopt, {}});
}

void RecentReads::append(DeviceId device, Read read) {
    Reads& reads = devices_[device];
    reads.bytes += read.cost();
    reads.items.push_back(std::move(read));
    const std::size_t share = std::min(kMaxBytes / devices_.size(), kMaxBytesOfDevice);
    while (reads.items.size() > 1 &&
           (reads.bytes > share || reads.items.back().time - reads.items.front().time > kMaxAge)) {
        reads.bytes -= reads.items.front().cost();
        reads.items.pop_front();
    }
}

History RecentReads::historyOf(DeviceId device, const Point& point) const {
    History history;
    const auto found = devices_.find(device);
    if (found == devices_.end())
        return history;
    const Block wanted = point.block();
    for (const Read& read : found->second.items) {
        if (read.block && !read.block->contains(wanted))
            continue;
        std::optional<double> sample;
        if (!read.words.empty()) {
            const auto offset = static_cast<std::size_t>(number(wanted.first()) - number(read.block->first()));
            if (const auto value = readPoint(point, WordView(read.words).subspan(offset, wanted.size())))
                sample = numberOf(*value);
        }
        history.add({read.time, sample});
    }
    return history;
}

} // namespace rtulab
