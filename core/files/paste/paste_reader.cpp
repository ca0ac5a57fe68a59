#include "core/files/paste/paste_reader.h"

#include "core/base/errors.h"
#include "core/diagnosis/damage.h"
#include "core/files/paste/paste_envelopes.h"
#include "core/files/paste/paste_tokens.h"
#include "core/framing/rtu.h"
#include "core/protocol/crc.h"
#include "core/protocol/pdu.h"
#include "core/traffic/transceiver.h"

namespace rtulab {
namespace {

/// How many unrecognised numbers, such as a length, may share a run with a frame that has no good CRC to mark it.
constexpr std::size_t kMaxExtras = 3;
constexpr std::size_t kMaxRows = 33;

enum class Radix { Hex, Decimal };
enum class Scope { MainRuns, AllRuns };

/// The tokens that no frame has claimed yet, read one way as one row of bytes.
class Reading {
public:
    Reading(const PasteTokens& paste, const std::vector<bool>& claimed, Radix radix, Scope scope) : paste_(paste) {
        Edge edge = Edge::Wall;
        for (std::uint32_t index = 0; index < paste.tokens.size(); ++index) {
            const PasteToken& token = paste.tokens[index];
            edge = std::max(edge, claimed[index]     ? Edge::Wall
                                  : token.startsLine ? Edge::Line
                                  : token.startsRun  ? Edge::Run
                                                     : Edge::Token);
            if (claimed[index] || (scope == Scope::MainRuns && !token.inMainRun))
                continue;
            const ByteView reading = radix == Radix::Hex ? ByteView(paste.hex).subspan(token.hexAt, token.hexSize)
                                     : token.decimal     ? ByteView(&*token.decimal, 1)
                                                         : ByteView();
            if (reading.empty())
                edge = Edge::Wall;
            for (const Byte byte : reading) {
                bytes_.push_back(byte);
                edges_.push_back(std::exchange(edge, Edge::None));
                tokens_.push_back(index);
            }
        }
        edges_.push_back(Edge::Wall);
    }

    std::size_t size() const { return bytes_.size(); }
    ByteView bytes(std::size_t at, std::size_t size) const { return ByteView(bytes_).subspan(at, size); }
    std::uint32_t tokenAt(std::size_t at) const { return tokens_[at]; }
    bool startsToken(std::size_t at) const { return edges_[at] >= Edge::Token; }
    bool startsRun(std::size_t at) const { return edges_[at] >= Edge::Run; }

    /// The size of the frame with a good CRC that starts here, or 0.
    std::size_t goodFrameAt(std::size_t at) const {
        std::size_t best = 0;
        for (const std::size_t size : predictedSizes(at))
            if (size != 0 && crc16(bytes(at, size)) == 0 && (best == 0 || endRank(at + size) > endRank(at + best)))
                best = size;
        return best != 0 || !nearRunStart(at) ? best : unpredictedFrameAt(at);
    }

    /// The offset from here and the size of a damaged frame whose length is just what its header says, or a size of 0.
    std::pair<std::size_t, std::size_t> fittingFrameAt(std::size_t at) const {
        for (const bool toRunEnd : {true, false})
            for (std::size_t start = at; start <= at + kMaxExtras && start < size(); ++start)
                for (const std::size_t length : predictedSizes(start))
                    if (length != 0 && (start == at || edges_[start] == Edge::Token) && isWellFormedAt(start, length) &&
                        (toRunEnd ? startsRun(start + length) : endsWell(start, length)))
                        return {start - at, length};
        return {0, 0};
    }

    /// The size of the run from here, if it is written so like a frame that it must be a broken one; or 0.
    std::size_t brokenFrameAt(std::size_t at) const {
        std::size_t end = at + 1;
        while (!startsRun(end) && end - at <= kMaxFrameSize)
            ++end;
        if (end - at < kMinFrameSize || end - at > kMaxFrameSize || !startsRun(at))
            return 0;
        const auto tokens = std::span(paste_.tokens).subspan(tokens_[at], tokens_[end - 1] - tokens_[at] + 1);
        const bool byteShaped = std::ranges::all_of(tokens, [](const PasteToken& token) { return token.byteShaped; });
        const bool plainlyHex = std::ranges::any_of(tokens, [](const PasteToken& token) { return token.plainlyHex; });
        const ByteView frame = bytes(at, end - at);
        const bool known = findFunction(functionOf(frame[1])) != nullptr;
        const bool headerHolds = known && frame.size() > kMinFrameSize &&
                                 (predictedFrameSize(frame, Side::Reply) || predictedFrameSize(frame, Side::Request));
        if (plainlyHex && frame[1] != 0 && ((byteShaped && (known || !marksException(frame[1]))) || headerHolds))
            return frame.size();
        return (byteShaped || known) && repairedFrame(frame, diagnoseFrame(frame)) ? frame.size() : 0;
    }

private:
    /// What lies before a byte. No frame crosses a wall.
    enum class Edge : Byte { None, Token, Run, Line, Wall };

    std::array<std::size_t, 2> predictedSizes(std::size_t at) const {
        std::array<std::size_t, 2> sizes{};
        const ByteView rest = bytes(at, std::min(size() - at, kMaxFrameSize));
        if (rest.size() < kMinFrameSize || findFunction(functionOf(rest[1])) == nullptr)
            return sizes;
        for (const Side side : {Side::Request, Side::Reply}) {
            const std::size_t length = predictedFrameSize(rest, side).value_or(0);
            if (length != 0 && length <= rest.size() &&
                std::find(&edges_[at + 1], &edges_[at + length], Edge::Wall) == &edges_[at + length])
                sizes[static_cast<Byte>(side)] = length;
        }
        return sizes;
    }

    bool isWellFormedAt(std::size_t at, std::size_t length) const {
        const ByteView pdu = rtuPdu(bytes(at, length));
        // Any four numbers with a 7 in second place would do otherwise.
        const bool convincing = length > 5 || paste_.tokens[tokens_[at]].byteShaped || marksException(pdu[0]);
        // A list of small numbers is far likelier than a CRC of two single digits.
        const auto isOneDigit = [&](std::size_t back) {
            return bytes_[at + length - back] < 10 && startsToken(at + length - back) &&
                   !paste_.tokens[tokens_[at + length - back]].byteShaped;
        };
        return convincing && !(isOneDigit(1) && isOneDigit(2)) &&
               (isWellFormed(pdu, Side::Request) || isWellFormed(pdu, Side::Reply));
    }

    /// It lies within one line, and after it comes another frame or at most one more number.
    bool endsWell(std::size_t at, std::size_t length) const {
        const std::size_t end = at + length;
        if (end == size() || std::any_of(&edges_[at + 1], &edges_[end], [](Edge edge) { return edge >= Edge::Line; }))
            return false;
        const auto next = predictedSizes(end);
        const bool lengthFollows = startsRun(end + 1) && startsToken(end) &&
                                   (bytes_[end] == length || !paste_.tokens[tokens_[end]].byteShaped);
        return lengthFollows ||
               std::ranges::any_of(next, [&](std::size_t size) { return size != 0 && isWellFormedAt(end, size); });
    }

    /// A good frame followed by 00 passes the CRC too; the better place to end decides it.
    int endRank(std::size_t end) const {
        const auto next = startsRun(end) ? std::array<std::size_t, 2>{} : predictedSizes(end);
        const bool frameFollows =
            std::ranges::any_of(next, [&](std::size_t size) { return size != 0 && crc16(bytes(end, size)) == 0; });
        return startsRun(end) ? 2 : frameFollows ? 1 : 0;
    }

    bool nearRunStart(std::size_t at) const { return startsRun(at) || (at > 0 && startsRun(at - 1)); }

    /// A vendor's function or a wrong count: the frame is whole runs.
    std::size_t unpredictedFrameAt(std::size_t at) const {
        Word crc = kCrcStart;
        std::size_t rows = 0;
        for (std::size_t end = at + 1; end <= size() && end - at <= kMaxFrameSize && rows < kMaxRows; ++end) {
            crc = crcUpdate(crc, bytes_[end - 1]);
            if (crc == 0 && end - at >= kMinFrameSize && (startsRun(end) || (bytes_[end] != 0 && endRank(end) > 0)))
                return end - at;
            // In a column of single bytes, some stretch would pass the CRC by luck.
            const bool inColumn = rows == 0 && end - at < kMinFrameSize && edges_[at] != Edge::Wall;
            rows += edges_[end] == Edge::Wall ? kMaxRows : !startsRun(end) ? 0 : inColumn ? kMaxRows : 1;
        }
        return 0;
    }

    const PasteTokens& paste_;
    Bytes bytes_;
    std::vector<Edge> edges_;
    std::vector<std::uint32_t> tokens_;
};

struct Found {
    std::uint32_t token;

    Bytes bytes;
    Encoding encoding = Encoding::Rtu;
};

class Finder {
public:
    explicit Finder(std::string_view text) : paste_(tokenisePaste(text)), claimed_(paste_.tokens.size()) {}

    /// The CRC decides first; then a length that fits; then the look of the text.
    std::vector<Found> find() {
        claimEnvelopes(Reading(paste_, claimed_, Radix::Hex, Scope::MainRuns));
        for (const Radix radix : {Radix::Hex, Radix::Decimal})
            for (const Scope scope : {Scope::MainRuns, Scope::AllRuns})
                claimGoodFrames(Reading(paste_, claimed_, radix, scope));
        for (const bool onlyExplained : {true, false})
            for (const Radix radix : {Radix::Hex, Radix::Decimal})
                claimFittingFrames(Reading(paste_, claimed_, radix, Scope::MainRuns), onlyExplained);
        const Reading rest(paste_, claimed_, Radix::Hex, Scope::MainRuns);
        for (std::size_t at = 0; at < rest.size(); ++at)
            if (const std::size_t size = rest.startsRun(at) ? rest.brokenFrameAt(at) : 0)
                claim(rest, at, size);
        std::ranges::stable_sort(found_, {}, &Found::token);
        return std::move(found_);
    }

private:
    void claim(const Reading& reading, std::size_t at, std::size_t size) {
        found_.push_back({reading.tokenAt(at), copyOf(reading.bytes(at, size))});
        std::fill(claimed_.begin() + reading.tokenAt(at), claimed_.begin() + reading.tokenAt(at + size - 1) + 1, true);
    }

    void claimEnvelopes(const Reading& reading) {
        for (std::size_t at = 0, lastEnd = 0; at < reading.size(); ++at) {
            const PasteToken& token = paste_.tokens[reading.tokenAt(at)];

            const bool mayStart =
                at == lastEnd ||
                (at > lastEnd && (reading.startsRun(at) || (reading.startsToken(at) && token.afterColon)));
            auto envelope = mayStart ? findEnvelope(reading.bytes(at, std::min(reading.size() - at, 3 * kMaxFrameSize)),
                                                    token.hexSize, token.afterColon, token.afterLoneColon)
                                     : std::nullopt;
            if (!envelope || reading.goodFrameAt(at) > envelope->second)
                continue;
            claim(reading, at, envelope->second);
            found_.back().bytes = std::move(envelope->first.bytes);
            found_.back().encoding = envelope->first.encoding;
            lastEnd = at + envelope->second;
        }
    }

    void claimGoodFrames(const Reading& reading) {
        // Frames written as one long string claim its token together, so what lies between them is taken here too.
        std::size_t unread = 0;
        const auto claimRestOfToken = [&](std::size_t end) {
            if (end - unread >= kMinFrameSize && end - unread <= kMaxFrameSize)
                claim(reading, unread, end - unread);
        };
        bool tokenHasFrame = false;
        for (std::size_t at = 0; at <= reading.size();) {
            if (reading.startsToken(at)) {
                if (std::exchange(tokenHasFrame, false))
                    claimRestOfToken(at);
                unread = at;
            }
            const std::size_t size = at < reading.size() ? reading.goodFrameAt(at) : 0;
            if (size != 0) {
                claimRestOfToken(at);
                claim(reading, at, size);
                unread = at + size;
                tokenHasFrame = true;
            }
            at += std::max<std::size_t>(size, 1);
        }
    }

    void claimFittingFrames(const Reading& reading, bool onlyExplained) {
        for (std::size_t at = 0, lastEnd = 0; at < reading.size();) {
            const auto [skip, size] = reading.startsRun(at) || at == lastEnd ? reading.fittingFrameAt(at)
                                                                             : std::pair<std::size_t, std::size_t>();
            const ByteView frame = reading.bytes(at + skip, size);
            // Half of a long string must not claim the token of the other half.
            const bool whole = reading.startsToken(at) && reading.startsToken(at + skip + size);
            if (size == 0 || (onlyExplained && !(whole && repairedFrame(frame, diagnoseFrame(frame))))) {
                ++at;
                continue;
            }
            claim(reading, at + skip, size);
            lastEnd = at += skip + size;
        }
    }

    PasteTokens paste_;
    std::vector<bool> claimed_;
    std::vector<Found> found_;
};

} // namespace

Result<> readPaste(std::string_view text, const std::function<void(Record)>& take) {
    if (text.size() > kMaxPasteSize)
        return fail(errors::kPasteTooLarge, kMaxPasteSize >> 20U);
    std::vector<Found> frames = Finder(text).find();
    if (frames.empty())
        return fail(errors::kPasteHasNoFrame);
    std::array lines{Transceiver({}, {}), Transceiver({.encoding = Encoding::Ascii}, {}),
                     Transceiver({.encoding = Encoding::Tcp}, {})};
    for (Found& found : frames) {
        Record record = lines[static_cast<Byte>(found.encoding)].readWholeFrame(std::move(found.bytes));
        record.replyTime.reset();
        take(std::move(record));
    }
    return {};
}

} // namespace rtulab
