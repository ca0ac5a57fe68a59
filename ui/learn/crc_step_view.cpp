#include "ui/learn/crc_step_view.h"

#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"

#include <QFont>
#include <QFontMetricsF>
#include <QPaintEvent>
#include <QPainter>
#include <QPalette>
#include <QSizePolicy>
#include <QString>
#include <vector>

namespace rtulab::ui {
namespace {

struct SumRow {
    QString label;
    Word value;
    FieldRole role;
    QString aside{};
};

std::vector<SumRow> rowsOf(const CrcStep& step) {
    using Kind = CrcStep::Kind;
    if (step.kind == Kind::Start)
        return {{CrcStepView::tr("Register"), step.after, FieldRole::Check}};
    std::vector<SumRow> rows{{CrcStepView::tr("Before"), step.before, FieldRole::Stray}};
    if (step.kind == Kind::Shift)
        rows.push_back({CrcStepView::tr("Shift right"), step.shifted(), FieldRole::Slave,
                        CrcStepView::tr("→ %1 out").arg(step.before & 1)});
    if (step.kind == Kind::Lookup)
        rows.push_back({CrcStepView::tr("Shift by 8"), step.shifted(), FieldRole::Slave});
    if (step.kind == Kind::XorByte)
        rows.push_back({CrcStepView::tr("XOR byte"), step.operand(), FieldRole::Data});
    else if (step.kind == Kind::Lookup || step.shiftsOutOne())
        rows.push_back({step.kind == Kind::Lookup ? CrcStepView::tr("XOR entry") : CrcStepView::tr("XOR"),
                        step.operand(), FieldRole::Count});
    rows.push_back({CrcStepView::tr("Register"), step.after, FieldRole::Check});
    return rows;
}

} // namespace

CrcStepView::CrcStepView() {
    setAccessibleName(tr("CRC register"));

    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void CrcStepView::setStep(const Bytes& bytes, const CrcStep& step) {
    bytes_ = bytes;
    step_ = step;
    setAccessibleDescription(QString::asprintf("%s = %04X", toBinary(step.after).c_str(), step.after));
    update();
}

void CrcStepView::paintEvent(QPaintEvent* /*event*/) {
    // Five rows of 48 characters fill whatever room there is, so a projector gets large digits.
    constexpr int kColumns = 48;
    const qreal rowHeight = std::min(height() / 5.0, width() * 2.3 / kColumns);
    QFont font = fixedFont();
    font.setPixelSize(std::max(8, qRound(rowHeight * 0.68)));
    const qreal character = QFontMetricsF(font).horizontalAdvance('0');
    QPainter painter(this);
    painter.setFont(font);
    paintBytes(painter, {0, 0, static_cast<qreal>(width()), rowHeight});

    const std::vector<SumRow> rows = rowsOf(step_);
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const SumRow& sum = rows[index];
        const bool isResult = index + 1 == rows.size();
        const QRectF area(0, rowHeight * static_cast<qreal>(isResult ? 4 : 1 + index), width(), rowHeight);
        font.setBold(isResult);
        painter.setFont(font);
        if (isResult)
            painter.fillRect(area.adjusted(12.5 * character, 1, 38.5 * character - width(), -1),
                             tint(roleColour(sum.role)));
        painter.setPen(roleColour(sum.role));
        painter.drawText(area, Qt::AlignVCenter,
                         sum.label.leftJustified(13) +
                             QString::asprintf("%s  %04X ", toBinary(sum.value).c_str(), sum.value) + sum.aside);
    }
}

void CrcStepView::paintBytes(QPainter& painter, const QRectF& area) const {
    const qreal pitch = QFontMetricsF(painter.font()).horizontalAdvance("00 ");
    const auto room = static_cast<std::size_t>(std::max(1.0, area.width() / pitch));
    const std::size_t first = step_.byteIndex / room * room;
    for (std::size_t index = first; index < std::min(bytes_.size(), first + room); ++index) {
        const QRectF box(area.left() + pitch * static_cast<qreal>(index - first), area.top(), pitch - 2,
                         area.height() - 2);
        const bool current = step_.kind != CrcStep::Kind::Start && index == step_.byteIndex;
        if (current)
            painter.fillRect(box, roleColour(FieldRole::Data));
        painter.setPen(current ? palette().color(QPalette::Base)
                               : toneColour(index < step_.byteIndex ? Tone::Muted : Tone::Plain));
        painter.drawText(box, Qt::AlignCenter, QString::asprintf("%02X", bytes_[index]));
    }
}

} // namespace rtulab::ui
