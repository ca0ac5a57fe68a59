#include "core/protocol/functions/identification.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/functions/common_fields.h"

#include <algorithm>

namespace rtulab {
namespace {

constexpr Byte kDeviceIdInterface = 0x0E;
constexpr std::size_t kObjectsAt = 7;
constexpr std::size_t kBasicObjects = 3;
constexpr Byte kRegularAndSingleReads = 0x82;
constexpr Byte kYes = 0xFF;

/// Each whole object: its id, its length and its text.
std::vector<ByteView> splitObjects(ByteView data) {
    std::vector<ByteView> objects;
    for (; data.size() >= 2 && data.size() >= 2U + data[1]; data = data.subspan(objects.back().size()))
        objects.push_back(data.first(2U + data[1]));
    return objects;
}

std::string textOf(ByteView object) {
    return {object.begin() + 2, object.end()};
}

/// Reads "0=Acme; 1=X-200", in which \xNN stands for any byte.
Result<Payload> parseObjects(std::string_view text) {
    Payload payload;
    for (const std::string_view item : splitAny(text, ";")) {
        const std::size_t equals = item.find('=');
        const auto id = parseInteger(item.substr(0, equals), 0, 0xFF, "");
        if (!id || equals == std::string_view::npos)
            return fail(errors::kNotAnIdentityObject, inQuotes(item));
        Bytes value;
        for (std::string_view rest = item.substr(equals + 1); !rest.empty();) {
            const auto escaped =
                rest.starts_with("\\x") && rest.size() >= 4 ? parseDigits(rest.substr(2, 2), 16) : std::nullopt;
            value.push_back(escaped ? static_cast<Byte>(*escaped) : static_cast<Byte>(rest[0]));
            rest.remove_prefix(escaped ? 4 : 1);
        }
        append(payload.bytes, Bytes{static_cast<Byte>(*id), static_cast<Byte>(value.size())});
        append(payload.bytes, value);
        ++payload.items;
    }
    return payload;
}

std::string objectsText(ByteView data, const std::optional<Block>& /*items*/) {
    std::vector<std::string> items;
    for (const ByteView object : splitObjects(data)) {
        std::string escaped;
        for (const char c : textOf(object))
            escaped += c == ';' || c == '\\' ? fmt::format("\\x{:02X}", static_cast<Byte>(c)) : std::string(1, c);
        items.push_back(fmt::format("{}={}", object[0], printable(escaped)));
    }
    return joined(items, "; ");
}

Fields explainObjects(ByteView data, const std::optional<Block>& /*items*/) {
    Fields fields;
    for (const ByteView object : splitObjects(data))
        fields.push_back({fmt::format("object{}", object[0]), identityObjectName(object[0]), FieldRole::Data,
                          static_cast<std::size_t>(object.data() - data.data()), object.size(),
                          printable(textOf(object)), phrase("The object's number, its length, and its text.")});
    return fields;
}

Fields explainServerId(ByteView data, const std::optional<Block>& /*items*/) {
    return {{"text", phrase("As text"), FieldRole::Data, 0, data.size(), printable(asText(data)),
             phrase("Many devices put their name here.")}};
}

Extent deviceIdExtent(ByteView pdu, Side side) {
    if (pdu.size() < 2)
        return {Extent::State::NeedsMore};
    if (pdu[1] != kDeviceIdInterface)
        return {};
    if (side == Side::Request)
        return {Extent::State::Known, 4};
    if (pdu.size() > 4 && pdu[4] != 0 && pdu[4] != kYes)
        return {};
    if (pdu.size() < kObjectsAt)
        return {Extent::State::NeedsMore};
    std::size_t size = kObjectsAt;
    for (int object = 0; object < pdu[kObjectsAt - 1] && size <= kMaxPduSize; ++object) {
        if (pdu.size() < size + 2)
            return {Extent::State::NeedsMore};
        size += 2U + pdu[size + 1];
    }
    return size <= kMaxPduSize ? Extent{Extent::State::Known, size, kObjectsAt} : Extent{};
}

bool deviceIdLengthFits(ByteView pdu, Side side) {
    if (pdu.size() < 2 || pdu[1] != kDeviceIdInterface)
        return pdu.size() >= 2;
    if (side == Side::Request || pdu.size() < kObjectsAt)
        return side == Side::Request && pdu.size() == 4;
    // The specification's own example counts the objects of all parts, so devices do that too.
    const auto objects = splitObjects(pdu.subspan(kObjectsAt));
    return objects.empty() ? pdu.size() == kObjectsAt
                           : objects.size() <= pdu[kObjectsAt - 1] &&
                                 objects.back().data() + objects.back().size() == pdu.data() + pdu.size();
}

Answer<Bytes> serveDeviceId(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const Identity& identity = device.identity();
    const auto level = IdentityLevel{request[2]};
    const std::size_t end = level == IdentityLevel::Basic ? kBasicObjects : identity.size();
    const auto exists = [&](std::size_t id) { return id < kBasicObjects || (id < end && !identity[id].empty()); };
    const bool onlyOne = level == IdentityLevel::OneObject;
    if (onlyOne && !exists(request[3]))
        return refuse(ExceptionCode::IllegalAddress);

    Bytes reply{request[0], kDeviceIdInterface, request[2], kRegularAndSingleReads, 0, 0, 0};
    for (std::size_t id = exists(request[3]) ? request[3] : 0; id < (onlyOne ? request[3] + 1U : end); ++id) {
        const std::string_view text = std::string_view(identity[id]).substr(0, kMaxIdentitySize);
        if (!exists(id))
            continue;
        if (reply.size() + 2 + text.size() > kMaxPduSize) {
            reply[4] = kYes;
            reply[5] = static_cast<Byte>(id);
            break;
        }
        append(reply, Bytes{static_cast<Byte>(id), static_cast<Byte>(text.size())});
        reply.insert(reply.end(), text.begin(), text.end());
        ++reply[kObjectsAt - 1];
    }
    return reply;
}

Answer<Bytes> serveServerId(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const std::string name = (device.identity()[0] + " " + device.identity()[1]).substr(0, kMaxIdentitySize);
    Bytes reply{request[0], static_cast<Byte>(2 + name.size()), static_cast<Byte>(device.id()), kYes};
    reply.insert(reply.end(), name.begin(), name.end());
    return reply;
}

constexpr PayloadCodec kObjectsPayload{0, parseObjects, objectsText, explainObjects};
constexpr PayloadCodec kServerIdPayload{8, parseRawPayload, rawPayloadText, explainServerId};

constexpr FieldSpec byteField(std::string_view key, std::string_view label, std::string_view meaning,
                              std::string_view example) {
    return {FieldKind::Byte, key, label, meaning, example, 0, 0xFF};
}

constexpr std::array kServerIdReply{
    byteCountField(1, 251),
    payloadField("data", "Server ID",
                 "An ID, then FF if the device runs, then anything; their sizes are the device's own.", "01 FF",
                 kServerIdPayload)};
constexpr FieldSpec kInterfaceField = byteField("mei_type", "Interface", "14 (hex 0E) is device identification.", "14");
constexpr FieldSpec kLevelField{
    FieldKind::Byte, "code", "Level", "1 basic, 2 regular, 3 extended, or 4 for one object.", "1", 1, 4};
constexpr std::array kDeviceIdRequest{kInterfaceField, kLevelField,
                                      byteField("object", "First object", "0 is the vendor's name.", "0")};
constexpr std::array kDeviceIdReply{
    kInterfaceField,
    kLevelField,
    byteField("conformity", "Conformity", "The device's highest level, plus 128 if it also gives single objects.", "1"),
    byteField("more", "More follows", "255 if the objects did not all fit, otherwise 0.", "0"),
    byteField("next_object", "Next object", "Where to start the next request, if more follows.", "0"),
    FieldSpec{FieldKind::ShortItemCount, "object_count", "Object count", "How many objects follow.", "", 0, 0xFF},
    payloadField("objects", "Objects", "Each has a number, a length and a text.", "0=Acme; 1=X-200; 2=1.0",
                 kObjectsPayload)};

} // namespace

constexpr FunctionSpec kReportServerId{
    FunctionCode::ReportServerId, "Report server ID", {}, kServerIdReply, serveServerId};
constexpr FunctionSpec kReadDeviceId{
    .code = FunctionCode::ReadDeviceId,
    .name = "Read device identification",
    .request = kDeviceIdRequest,
    .reply = kDeviceIdReply,
    .serve = serveDeviceId,
    .repeats = 2,
    .extent = deviceIdExtent,
    .lengthFits = deviceIdLengthFits,
    .supports = [](ByteView request) { return request.size() < 2 || request[1] == kDeviceIdInterface; },
    .changesDevice = [](ByteView request) { return request.size() >= 2 && request[1] != kDeviceIdInterface; },
};

Bytes deviceIdPdu(IdentityLevel level, Byte firstObject) {
    return {static_cast<Byte>(FunctionCode::ReadDeviceId), kDeviceIdInterface, static_cast<Byte>(level), firstObject};
}

IdentityPart readIdentityPart(ByteView reply) {
    IdentityPart part{{}, reply[4] == kYes ? std::optional(reply[5]) : std::nullopt};
    for (const ByteView object : splitObjects(reply.subspan(kObjectsAt)))
        part.objects[object[0]] = textOf(object);
    return part;
}

std::string identityObjectName(Byte id) {
    constexpr std::array names{"Vendor name",  "Product code", "Revision",        "Vendor URL",
                               "Product name", "Model name",   "Application name"};
    return id < names.size() ? translated(names[id]) : phrase("Object {}", id);
}

} // namespace rtulab
