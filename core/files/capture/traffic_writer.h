#pragma once

#include "core/files/output_file.h"
#include "core/framing/line_settings.h"
#include "core/traffic/record.h"

namespace rtulab {

enum class TrafficFormat { Pcapng, Csv, Text };

/// Streams records to a capture or an export.
class TrafficWriter {
public:
    /// `toWallClock` is added to a record's time to give the time since 1970.
    static Result<TrafficWriter> create(const std::string& path, TrafficFormat format, Duration toWallClock);
    /// Text, unless the name ends in .pcapng or .csv.
    static TrafficFormat formatFor(const std::string& path);

    Result<> write(std::span<const Record> records, const std::string& port, const LineSettings& line);

private:
    TrafficWriter(OutputFile file, TrafficFormat format, Duration toWallClock)
        : file_(std::move(file)), format_(format), toWallClock_(toWallClock) {}
    void appendPacket(Bytes& out, const Record& record);

    OutputFile file_;
    TrafficFormat format_;
    Duration toWallClock_;
    /// Each change of port or settings starts another of the capture's interfaces.
    std::pair<std::string, LineSettings> interface_;
    std::uint32_t interfaces_ = 0;
    Word transaction_ = 0;
};

} // namespace rtulab
