#pragma once

#include "core/runtime/document.h"
#include "core/runtime/running_bus.h"

#include <QTimer>

namespace rtulab {

class Slave;

/// A bus on which we emulate devices. They keep their values whether or not its port is open.
class SlaveBus final : public RunningBus {
    Q_OBJECT
public:
    SlaveBus(const Bus& bus, const BusServices& services);

    // Each of these is an edit of the document, and also overrules what a master has written.

    /// Holds any generated point that the values touch.
    Result<> setValues(DeviceId device, const std::vector<BlockValues>& values,
                       Document::Merge merge = Document::Merge::No);
    /// The text is in the point's shown unit.
    Result<> setPoint(DeviceId device, PointId point, std::string_view text);
    /// All of them as one edit, or none.
    Result<> setPoints(DeviceId device, const std::vector<std::pair<Point, std::string>>& texts,
                       Document::Merge merge = Document::Merge::No);
    /// Lets those generated points run again.
    Result<> release(DeviceId device, const std::vector<PointId>& points);

    /// Brings these addresses up to date in LiveValues, whether or not they are in view. It waits for the bus's thread,
    /// a few addresses at a time.
    void sampleNow(DeviceId device, const Points& points);

    /// The device, starting from the values that it holds now. It waits for the bus's thread, which only copies them.
    Device withLiveValues(const Device& device) const;

protected:
    void apply(const Bus& before) override;
    void handleTraffic(const Records& records) override;

private:
    void sampleSoon();
    void sample();
    Slave& slave() const;

    QTimer sampler_;
    /// One sample is under way at a time, so a view can never queue up work in front of a reply.
    bool sampling_ = false;
    bool sampleAgain_ = false;
};

} // namespace rtulab
