#include "core/files/capture/capture_reader.h"

#include "core/base/errors.h"
#include "core/files/capture/pcapng.h"
#include "core/framing/envelope.h"

#include <QFile>
#include <QFileInfo>

namespace rtulab {
namespace {

using namespace pcapng;

constexpr std::size_t kMaxBlockSize = std::size_t{1} << 20U;
constexpr std::size_t kMaxInterfaces = 100'000;
constexpr std::size_t kPacketHeader = 20;
constexpr Word kFirstUserLink = 147;
constexpr Word kLastUserLink = 162;
constexpr Word kRtacLink = 250;
constexpr std::size_t kRtacHeader = 12;

Encoding encodingOf(ByteView option) {
    return static_cast<Encoding>(option.size() > 2 ? std::min(option[2] >> 4, number(Encoding::Tcp)) : 0);
}

/// The frame's bytes within a packet.
std::optional<ByteView> frameOf(ByteView data, Word link, Encoding encoding) {
    if (link >= kFirstUserLink && link <= kLastUserLink)
        return data;
    if (link == kRtacLink && data.size() > kRtacHeader)
        return data.subspan(kRtacHeader);
    std::string dissector;
    while (link == kUpperPduLink && data.size() >= 4 && data.size() >= 4U + wordAt(data, 2)) {
        const Word tag = wordAt(data, 0);
        const ByteView value = data.subspan(4, wordAt(data, 2));
        data = data.subspan(4 + value.size());
        if (tag == kDissectorTag)
            dissector.assign(value.begin(), std::ranges::find(value, 0));
        if (tag == 0 && dissector == kModbusDissector && data.size() > kModbusHeaderSize)
            return data.subspan(encoding == Encoding::Tcp ? 0 : kModbusHeaderSize);
        if (tag == 0)
            return dissector == "mbrtu" || dissector == "data" ? std::optional(data) : std::nullopt;
    }
    return std::nullopt;
}

int littleAt(ByteView bytes, std::size_t at) {
    return static_cast<int>(std::uint32_t{swapBytes(wordAt(bytes, at + 2))} << 16U | swapBytes(wordAt(bytes, at)));
}

/// Empty unless the option is whole and agrees with the bytes: a file must not pass off a bad frame as good.
std::optional<Record> restoreRecord(ByteView frame, ByteView option) {
    if (option.size() < 8 || option[0] != kRecordOptionVersion || option[1] > number(RecordKind::Timeout) ||
        option.size() < 8 + 12U * option[3])
        return std::nullopt;
    Record record{.kind = RecordKind{option[1]},
                  .side = static_cast<Side>(option[2] & 1),
                  .bytes = copyOf(frame),
                  .encoding = encodingOf(option)};
    if (littleAt(option, 4) >= 0)
        record.replyTime = std::chrono::microseconds(littleAt(option, 4));
    std::size_t at = 8;
    for (; at < 8 + 12U * option[3]; at += 12)
        if (const int kind = littleAt(option, at); kind >= 0 && kind <= number(kLastNoteKind))
            record.notes.push_back({static_cast<NoteKind>(kind), std::clamp(littleAt(option, at + 4), 0, 1 << 30),
                                    littleAt(option, at + 8)});
    if (option.size() >= at + 2 && option.size() <= at + 1 + 2 * kMaxFrameSize)
        record.request = Message{SlaveId{option[at]}, copyOf(option.subspan(at + 1))};
    const bool agrees = record.isIntact() ? isIntactFrame(frame, record.encoding,
                                                          findNote(record.notes, NoteKind::CrcSwapped) != nullptr
                                                              ? CrcOrder::Swapped
                                                              : CrcOrder::Standard) &&
                                                findNote(record.notes, NoteKind::Truncated) == nullptr
                                          : frame.empty() == (record.kind == RecordKind::Timeout);
    return agrees ? std::optional(std::move(record)) : std::nullopt;
}

} // namespace

Result<CaptureReader> CaptureReader::open(const std::string& path) {
    auto file = std::make_shared<QFile>(QString::fromStdString(path));
    if (!file->open(QIODevice::ReadOnly))
        return fail(errors::kFileNotOpened, printable(path), file->errorString().toStdString());
    if (file->peek(4) != "\x0A\x0D\x0D\x0A")
        return fail(errors::kNotPcapng, printable(path));
    return CaptureReader([file](std::size_t count) {
        const QByteArray bytes = file->read(static_cast<qint64>(count));
        return Bytes(bytes.begin(), bytes.end());
    });
}

bool CaptureReader::isCapture(const std::string& path) {
    QFile file(QString::fromStdString(path));
    // Looking into a pipe would use up its first bytes.
    const QByteArray start = QFileInfo(file).isFile() && file.open(QIODevice::ReadOnly) ? file.read(4) : QByteArray();
    return start == "\x0A\x0D\x0D\x0A" || start == "\xD4\xC3\xB2\xA1" || start == "\xA1\xB2\xC3\xD4";
}

std::uint32_t CaptureReader::integer(ByteView bytes, std::size_t at, std::size_t size) const {
    std::uint32_t value = 0;
    for (std::size_t index = 0; index < size; ++index)
        value = value << 8U | bytes[at + (bigEndian_ ? index : size - 1 - index)];
    return value;
}

std::optional<ByteView> CaptureReader::findOption(ByteView options, Word code) const {
    while (options.size() >= 4 && options.size() >= 4 + padded(integer(options, 2, 2))) {
        const std::size_t size = integer(options, 2, 2);
        if (integer(options, 0, 2) == code)
            return options.subspan(4, size);
        options = options.subspan(4 + padded(size));
    }
    return std::nullopt;
}

std::optional<std::pair<std::uint32_t, Bytes>> CaptureReader::readBlock() {
    Bytes block = source_(12);
    if (block.empty())
        return std::nullopt;
    if (block.size() == 12 && integer(block, 0) == kSectionBlock) {
        bigEndian_ = block[8] == 0x1A;
        interfaces_.clear();
    }
    const std::size_t size = block.size() == 12 ? integer(block, 4) : 12;
    const bool plausible = size >= 12 && size <= kMaxBlockSize && size % 4 == 0;
    if (plausible)
        append(block, source_(size - 12));
    if (plausible && block.size() < size)
        damage_ = phrase("The capture is cut off after byte {}. All that is whole was read.", position_);
    else if (!plausible || integer(block, size - 4) != size)
        damage_ = phrase("The capture is damaged at byte {}. Only what comes before that was read.", position_);
    if (damage_)
        return std::nullopt;
    position_ += size;
    return std::pair(integer(block, 0), copyOf(ByteView(block).subspan(8, size - 12)));
}

void CaptureReader::readInterface(ByteView body) {
    Interface& added = interfaces_.emplace_back();
    if (body.size() < 8)
        return;
    added.link = static_cast<Word>(integer(body, 0, 2));
    if (const auto resolution = findOption(body.subspan(8), kResolutionOption); resolution && resolution->size() == 1) {
        added.ticksPerSecond = 1;
        for (int power = resolution->front() & 0x7F; power > 0 && added.ticksPerSecond < std::uint64_t{1} << 60U;
             --power)
            added.ticksPerSecond *= resolution->front() >= 0x80 ? 2U : 10U;
    }
    const ByteView description = findOption(body.subspan(8), kDescriptionOption).value_or(ByteView());
    const std::string text(description.begin(), description.end());
    if (const auto words = splitAny(text, " "); words.size() >= 2)
        if (const auto line = parseLineSettings(words[0], words[1]))
            added.line = *line;
}

std::optional<Record> CaptureReader::readPacket(ByteView body) {
    if (body.size() < kPacketHeader || integer(body, 0) >= interfaces_.size() ||
        padded(integer(body, 12)) > body.size() - kPacketHeader)
        return std::nullopt;
    const Interface& source = interfaces_[integer(body, 0)];
    const ByteView options = body.subspan(kPacketHeader + padded(integer(body, 12)));
    const ByteView own = findOption(options, kRecordOption).value_or(ByteView());
    const auto frame = frameOf(body.subspan(kPacketHeader, integer(body, 12)), source.link, encodingOf(own));
    if (!frame || frame->size() > kMaxAsciiFrameSize)
        return std::nullopt;
    const std::uint64_t ticks = std::uint64_t{integer(body, 4)} << 32U | integer(body, 8);
    const std::chrono::seconds seconds(std::min<std::uint64_t>(ticks / source.ticksPerSecond, 8'000'000'000));
    const double fraction =
        static_cast<double>(ticks % source.ticksPerSecond) / static_cast<double>(source.ticksPerSecond);
    const Instant time(seconds + fromMilliseconds(1000 * fraction));

    auto record = restoreRecord(*frame, own);
    if (!record && frame->empty())
        return std::nullopt;
    if (!record) {
        pairing_.handleTime(time);
        record = pairing_.readWholeFrame(copyOf(*frame));
    }
    record->time = time;
    const auto flags = findOption(options, kFlagsOption);
    record->direction =
        flags && flags->size() == 4 && (integer(*flags, 0) & 3U) == kOutbound ? Direction::Sent : Direction::Received;
    line_ = source.line;
    return record;
}

std::optional<Record> CaptureReader::next() {
    while (!ended_) {
        const auto block = readBlock();
        ended_ = !block;
        if (block && block->first == kInterfaceBlock && interfaces_.size() < kMaxInterfaces)
            readInterface(block->second);
        if (!block || (block->first != kPacketBlock && block->first != kTimeoutBlock))
            continue;
        if (auto record = readPacket(block->second))
            return record;
        ++foreign_;
    }
    return std::nullopt;
}

std::vector<std::string> CaptureReader::warnings() const {
    std::vector<std::string> lines;
    if (foreign_ > 0)
        lines.push_back(phrase("{} packets are not serial Modbus, and were left out.", foreign_));
    if (damage_)
        lines.push_back(*damage_);
    return lines;
}

} // namespace rtulab
