#pragma once

#include "core/traffic/transceiver.h"

#include <functional>
#include <optional>

namespace rtulab {

/// Reads a pcapng capture a record at a time, so its size does not matter. Times count from 1970.
class CaptureReader {
public:
    /// Gives up to that many further bytes; fewer at the end.
    using Source = std::function<Bytes(std::size_t count)>;

    explicit CaptureReader(Source source) : source_(std::move(source)) {}
    static Result<CaptureReader> open(const std::string& path);
    /// By its first bytes.
    static bool isCapture(const std::string& path);

    /// Empty at the end, or where the rest cannot be read.
    std::optional<Record> next();
    /// Of the record last given.
    const std::optional<LineSettings>& line() const { return line_; }
    /// What was left out and why, once the end is reached.
    std::vector<std::string> warnings() const;

private:
    struct Interface {
        Word link = 0;
        std::uint64_t ticksPerSecond = 1'000'000;
        std::optional<LineSettings> line;
    };

    std::uint32_t integer(ByteView bytes, std::size_t at, std::size_t size = 4) const;
    std::optional<ByteView> findOption(ByteView options, Word code) const;
    std::optional<std::pair<std::uint32_t, Bytes>> readBlock();
    void readInterface(ByteView body);
    std::optional<Record> readPacket(ByteView body);

    Source source_;
    bool bigEndian_ = false;
    bool ended_ = false;
    std::uint64_t position_ = 0;
    std::optional<std::string> damage_;
    std::size_t foreign_ = 0;
    std::vector<Interface> interfaces_;
    std::optional<LineSettings> line_;
    /// Classifies and pairs the frames of other programs' captures.
    Transceiver pairing_{{}, {}};
};

} // namespace rtulab
