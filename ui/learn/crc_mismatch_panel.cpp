#include "ui/learn/crc_mismatch_panel.h"

#include "core/learn/crc_trace.h"
#include "core/protocol/crc.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QString>
#include <string>

namespace rtulab::ui {

CrcMismatchPanel::CrcMismatchPanel()
    : bytes_(lineEdit(tr("Bytes before the CRC"))), got_(lineEdit(tr("The CRC that you got"))),
      answer_(new MessageLine) {
    auto* form = new QFormLayout;
    for (QLineEdit* edit : {bytes_, got_}) {
        edit->setFont(fixedFont());
        edit->setMaxLength(1024);
        form->addRow(edit->accessibleName(), edit);
        connect(edit, &QLineEdit::textChanged, this, &CrcMismatchPanel::diagnose);
    }
    form->addRow(QString(),
                 wrappingLabel(tr("Give two bytes in the order sent, as in 44 09, or one number, as in 0x0944.")));

    setLayout(padded(column({form, answer_, Stretch{}})));
}

void CrcMismatchPanel::setRecord(const Record& record) {
    const auto message = record.message();
    const std::size_t size = message ? 1 + message->pdu.size() : record.bytes.size();
    bytes_->setText(qs(toHex(ByteView(record.bytes).first(size))));
    got_->setText(qs(toHex(ByteView(record.bytes).subspan(size))));
}

void CrcMismatchPanel::diagnose() {
    InputReader input;
    const std::string written = lowered(InputReader::text(got_));
    const Bytes body = input.take(parseHexBytes(InputReader::text(bytes_)));
    const auto asNumber = written.starts_with("0x") ? parseUnsigned(written) : std::nullopt;
    const Bytes got = asNumber && *asNumber <= 0xFFFF ? packWords(Words{static_cast<Word>(*asNumber)})
                                                      : input.take(parseHexBytes(written));
    if (!answer_->accepts(input.verdict()) || body.empty())
        return;
    if (got.size() != 2)
        return answer_->say(Tone::Plain, qs(crcEndingText(crc16(body))));
    const bool right = asNumber ? *asNumber == crc16(body) : sameBytes(got, crcOnWire(crc16(body)));
    answer_->say(right ? Tone::Good : Tone::Bad, qs(explainCrcMismatch(body, wordAt(got, 0), !asNumber)));
}

} // namespace rtulab::ui
