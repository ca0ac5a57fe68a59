#include "core/files/text_file.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <QFile>
#include <QFileInfo>
#include <QStringDecoder>

namespace rtulab {
namespace {

/// UTF-16 with no mark still shows: the digits and separators that any of our inputs has leave every other byte zero.
std::optional<QStringConverter::Encoding> unmarkedUtf16(std::string_view bytes) {
    std::array<std::size_t, 2> zeros{};
    const std::string_view sample = bytes.substr(0, 4096);
    for (std::size_t at = 0; at < sample.size(); ++at)
        zeros[at % 2] += sample[at] == 0 ? 1U : 0U;
    if (std::max(zeros[0], zeros[1]) <= sample.size() / 8 || std::min(zeros[0], zeros[1]) > sample.size() / 16)
        return std::nullopt;
    return zeros[1] > zeros[0] ? QStringConverter::Utf16LE : QStringConverter::Utf16BE;
}

/// Qt knows this code page only where it was built with ICU.
QString fromWindows1252(QByteArrayView bytes) {
    constexpr std::u16string_view kFrom80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    QString text = QString::fromLatin1(bytes);
    for (QChar& c : text)
        if (c.unicode() >= 0x80 && c.unicode() < 0xA0)
            c = kFrom80[c.unicode() - 0x80U];
    return text;
}

} // namespace

Result<std::string> readFile(const std::string& path, std::size_t limit) {
    QFile file(QString::fromStdString(path));
    const std::string name = path == "-" ? phrase("The input") : printable(path);
    if (path != "-" && QFileInfo(file).isDir())
        return fail(errors::kFileIsFolder, name);
    if (!(path == "-" ? file.open(stdin, QIODevice::ReadOnly) : file.open(QIODevice::ReadOnly)))
        return fail(errors::kFileNotOpened, name, file.errorString().toStdString());
    std::string content;
    std::string piece(std::size_t{1} << 16U, '\0');
    // A pipe or a device has no size, so the count is checked as well.
    while (std::cmp_less_equal(file.size(), limit) && content.size() <= limit) {
        const qint64 count = file.read(piece.data(), std::ssize(piece));
        if (count < 0)
            return fail(errors::kFileNotRead, name, file.errorString().toStdString());
        if (count == 0)
            return content;
        content.append(piece, 0, static_cast<std::size_t>(count));
    }
    return fail(errors::kFileTooLarge, name, limit >> 20U);
}

Result<DecodedText> decodeText(std::string_view bytes, const std::string& encoding) {
    const QByteArrayView view(bytes.data(), std::ssize(bytes));
    const auto marked = QStringConverter::encodingForData(view);
    const auto evident = marked ? marked : unmarkedUtf16(bytes);
    const auto flags = QStringDecoder::Flag::Stateless;
    QStringDecoder decoder = encoding.empty() ? QStringDecoder(evident.value_or(QStringConverter::Utf8), flags)
                                              : QStringDecoder(encoding.c_str(), flags);
    if (!decoder.isValid())
        return fail(errors::kEncodingUnknown, inQuotes(encoding));
    QString text = decoder(view);
    // One stray byte does not make a code page of a text whose other letters are good UTF-8.
    const auto beyondAscii = std::ranges::count_if(text, [](QChar c) { return c.unicode() > 0x7F; });
    if (encoding.empty() && !evident && decoder.hasError() && 3 * text.count(QChar::ReplacementCharacter) > beyondAscii)
        return DecodedText{fromWindows1252(view).toStdString(), "Windows-1252", true};
    if (text.startsWith(QChar::ByteOrderMark))
        text.remove(0, 1);
    return DecodedText{text.toStdString(), encoding.empty() ? decoder.name() : encoding,
                       encoding.empty() && decoder.hasError()};
}

Result<DecodedText> readTextFile(const std::string& path, std::size_t limit) {
    return readFile(path, limit).and_then([](const std::string& bytes) { return decodeText(bytes); });
}

} // namespace rtulab
