#include "core/protocol/functions/file_records.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/functions/common_fields.h"

#include <algorithm>

namespace rtulab {
namespace {

constexpr Byte kReferenceType = 6;
constexpr std::size_t kGroupHeader = 7;
constexpr int kRecordsInFile = 10'000;
/// As many as old equipment has; it also bounds the emulator's memory.
constexpr int kEmulatedFiles = 10;

struct Group {
    ByteView bytes;

    Word file() const { return wordAt(bytes, 1); }
    Word record() const { return wordAt(bytes, 3); }
    Word count() const { return wordAt(bytes, 5); }
    bool exists() const {
        return bytes[0] == kReferenceType && file() >= 1 && file() <= kEmulatedFiles &&
               record() + count() <= kRecordsInFile;
    }
};

enum class Shape { ReadRequest, ReadReply, Write };

/// The groups that are whole.
std::vector<Group> splitGroups(ByteView data, Shape shape) {
    std::vector<Group> groups;
    while (data.size() >= (shape == Shape::ReadReply ? 2 : kGroupHeader)) {
        const std::size_t size = shape == Shape::ReadReply
                                     ? 1U + data[0]
                                     : kGroupHeader + (shape == Shape::Write ? 2U * Group{data}.count() : 0);
        if (size < 2 || size > data.size())
            break;
        groups.push_back({data.first(size)});
        data = data.subspan(size);
    }
    return groups;
}

bool groupsFill(ByteView pdu, Shape shape) {
    std::size_t size = 2;
    for (const Group& group : splitGroups(pdu.subspan(std::min<std::size_t>(2, pdu.size())), shape))
        size += group.bytes.size();
    return size > 2 && size == pdu.size() && pdu[1] == size - 2;
}

/// "4:1:2" reads two records from record 1 of file 4; "4:7=10,20" writes two from record 7; a reply is its values.
template <Shape shape>
std::string groupText(const Group& group) {
    if (shape == Shape::ReadReply)
        return valueListText(unpackWords(group.bytes.subspan(2)));
    if (shape == Shape::ReadRequest)
        return fmt::format("{}:{}:{}", group.file(), group.record(), group.count());
    return fmt::format("{}:{}={}", group.file(), group.record(),
                       valueListText(unpackWords(group.bytes.subspan(kGroupHeader))));
}

Result<Bytes> parseGroup(std::string_view text, Shape shape) {
    const auto parts = splitAny(text, ":=");
    if (parts.size() != (shape == Shape::ReadReply ? 1 : 3))
        return fail(errors::kFileRecordSyntax, inQuotes(text),
                    shape == Shape::ReadRequest ? "FILE:RECORD:COUNT"
                    : shape == Shape::Write     ? "FILE:RECORD=V,V,..."
                                                : "V,V,...");
    const auto values = shape == Shape::ReadRequest ? Result<Words>() : parseValueList(Table::Holding, parts.back());
    if (!values)
        return failureOf(values);
    Bytes bytes{kReferenceType};
    if (shape == Shape::ReadReply) {
        bytes.insert(bytes.begin(), static_cast<Byte>(1 + 2 * values->size()));
    } else {
        const std::string count = shape == Shape::Write ? std::to_string(values->size()) : std::string(parts[2]);
        for (const auto& field : {parseInteger(parts[0], 1, 0xFFFF, phrase("The file")),
                                  parseInteger(parts[1], 0, kRecordsInFile - 1, phrase("The record")),
                                  parseInteger(count, 1, 124, phrase("The count"))}) {
            if (!field)
                return failureOf(field);
            appendWord(bytes, static_cast<Word>(*field));
        }
    }
    append(bytes, packWords(*values));
    return bytes;
}

template <Shape shape>
constexpr PayloadCodec kGroupsPayload{
    0,
    [](std::string_view text) -> Result<Payload> {
        Payload payload;
        for (const std::string_view item : splitAny(text, ";")) {
            const auto group = parseGroup(item, shape);
            if (!group)
                return failureOf(group);
            append(payload.bytes, *group);
        }
        return payload;
    },
    [](ByteView data, const std::optional<Block>& /*items*/) {
        std::vector<std::string> items;
        for (const Group& group : splitGroups(data, shape))
            items.push_back(groupText<shape>(group));
        return joined(items, "; ");
    },
    [](ByteView data, const std::optional<Block>& /*items*/) {
        Fields fields;
        for (const Group& group : splitGroups(data, shape))
            fields.push_back({fmt::format("group{}", fields.size()), phrase("Group {}", fields.size() + 1),
                              FieldRole::Data, static_cast<std::size_t>(group.bytes.data() - data.data()),
                              group.bytes.size(), groupText<shape>(group),
                              shape == Shape::ReadReply
                                  ? phrase("Its length, the type 06, and the records.")
                                  : phrase("The type 06, file {}, first record {}, and a count of {}.", group.file(),
                                           group.record(), group.count())});
        return fields;
    }};

bool readReplyFits(ByteView request, ByteView reply) {
    return request.size() > 2 &&
           std::ranges::equal(
               splitGroups(request.subspan(2), Shape::ReadRequest), splitGroups(reply.subspan(2), Shape::ReadReply),
               [](const Group& asked, const Group& given) { return given.bytes.size() == 2U + 2U * asked.count(); });
}

Answer<Bytes> serveFiles(const FunctionSpec& spec, ByteView request, ServedDevice& device) {
    const bool writing = spec.code == FunctionCode::WriteFileRecord;
    const auto groups = splitGroups(request.subspan(2), writing ? Shape::Write : Shape::ReadRequest);
    if (!std::ranges::all_of(groups, &Group::exists))
        return refuse(ExceptionCode::IllegalAddress);
    Bytes reply{request[0], 0};
    for (const Group& group : groups) {
        if (!writing && reply.size() + 2 + 2U * group.count() > kMaxPduSize)
            return refuse(ExceptionCode::IllegalValue);
        append(reply, Bytes{static_cast<Byte>(1 + 2 * group.count()), kReferenceType});
        for (Word index = 0; index < group.count(); ++index) {
            Word& held = device.files[{group.file(), static_cast<Word>(group.record() + index)}];
            if (writing)
                held = wordAt(group.bytes, kGroupHeader + 2U * index);
            appendWord(reply, held);
        }
    }
    reply[1] = static_cast<Byte>(reply.size() - 2);
    return writing ? copyOf(request) : reply;
}

constexpr std::array kReadRequest{byteCountField(7, 245),
                                  payloadField("groups", "Groups", "FILE:RECORD:COUNT, with ; between groups.", "1:0:2",
                                               kGroupsPayload<Shape::ReadRequest>)};
constexpr std::array kReadReply{byteCountField(2, 251),
                                payloadField("groups", "Groups", "The records, with ; between groups.", "10, 20",
                                             kGroupsPayload<Shape::ReadReply>)};
constexpr std::array kWriteLayout{byteCountField(9, 251),
                                  payloadField("groups", "Groups", "FILE:RECORD=V,V,..., with ; between groups.",
                                               "1:0=10, 20", kGroupsPayload<Shape::Write>)};

} // namespace

constexpr FunctionSpec kReadFileRecord{
    .code = FunctionCode::ReadFileRecord,
    .name = "Read file record",
    .request = kReadRequest,
    .reply = kReadReply,
    .serve = serveFiles,
    .lengthFits =
        [](ByteView pdu, Side side) {
            return groupsFill(pdu, side == Side::Request ? Shape::ReadRequest : Shape::ReadReply);
        },
    .replyFits = readReplyFits,
};
constexpr FunctionSpec kWriteFileRecord{
    .code = FunctionCode::WriteFileRecord,
    .name = "Write file record",
    .request = kWriteLayout,
    .reply = kWriteLayout,
    .serve = serveFiles,
    .repeats = FunctionSpec::kWholeRequest,
    .lengthFits = [](ByteView pdu, Side /*side*/) { return groupsFill(pdu, Shape::Write); },
    .changesDevice = [](ByteView /*request*/) { return true; },
};

} // namespace rtulab
