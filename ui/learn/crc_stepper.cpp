#include "ui/learn/crc_stepper.h"

#include "core/protocol/crc.h"
#include "ui/learn/crc_step_view.h"
#include "ui/table/cell_view.h"
#include "ui/table/data_table.h"
#include "ui/table/table_model.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QAbstractItemView>
#include <QAbstractScrollArea>
#include <QComboBox>
#include <QLabel>
#include <QObject>
#include <QPushButton>
#include <QSizePolicy>
#include <QString>
#include <QVBoxLayout>
#include <array>
#include <string>

namespace rtulab::ui {
namespace {

class CrcTableModel final : public TableModel {
public:
    explicit CrcTableModel(QObject* parent)
        : TableModel({{CrcStepper::tr("Index"), 3},
                      {CrcStepper::tr("Entry"), 4},
                      {CrcStepper::tr("High"), 3},
                      {CrcStepper::tr("Low"), 3}}) {
        setParent(parent);
        growTo(kCrcTable.size());
    }

    CellView cell(int row, int column) const override {
        const Word entry = kCrcTable[static_cast<std::size_t>(row)];
        const std::array<int, 4> values{row, entry, highByte(entry), lowByte(entry)};
        return {.text = QString::asprintf(column == 1 ? "%04X" : "%02X", values[static_cast<std::size_t>(column)]),
                .fixedWidth = true};
    }
};

} // namespace

CrcStepper::CrcStepper()
    : view_(comboBox(tr("CRC view"), {tr("Bit by bit"), tr("By table"), tr("As the receiver")})), sum_(new CrcStepView),
      table_(new DataTable(tr("CRC table"), *new CrcTableModel(this))), text_(wrappingLabel()),
      play_(toggleButton(tr("Play"), [this](bool playing) {
          if (playing && position_ + 1 == trace_.size())
              goTo(0);
          playing ? player_.start(600ms) : player_.stop();
          play_->setText(playing ? tr("Pause") : tr("Play"));
      })) {

    text_->setMinimumHeight(2 * text_->fontMetrics().lineSpacing());
    text_->setAlignment(Qt::AlignTop);
    table_->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    table_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    table_->setToolTip(tr("Firmware often keeps the high and the low halves as two tables of 256 bytes."));
    bitButtons_ = {button(tr("Back a bit"), [this] { step(-1, false); }),
                   button(tr("Next bit"), [this] { step(1, false); })};
    QVBoxLayout* layout = column({wrappingRow({view_, button(tr("Restart"), [this] { goTo(0); }),
                                               button(tr("Back a byte"), [this] { step(-1, true); }), bitButtons_[0],
                                               bitButtons_[1], button(tr("Next byte"), [this] { step(1, true); }),
                                               button(tr("To the end"), [this] { goTo(trace_.size() - 1); }), play_}),
                                  padded(row({column({sum_, text_}), table_}))});
    layout->setSpacing(0);
    layout->setStretch(1, 1);
    setLayout(layout);
    connect(view_, &QComboBox::currentIndexChanged, this, &CrcStepper::restart);
    connect(&player_, &QTimer::timeout, this, [this] { step(1, false); });
    restart();
}

void CrcStepper::setRecord(const Record& record) {
    const auto message = record.message();
    frame_ = record.bytes;
    body_ = message ? copyOf(ByteView(frame_).first(1 + message->pdu.size())) : frame_;
    restart();
}

void CrcStepper::restart() {
    const auto view = chosen<View>(view_);
    trace_ = view == View::ByTable ? traceByTable(body_) : traceByBit(view == View::Receiver ? frame_ : body_);
    table_->setHidden(view != View::ByTable);
    for (QPushButton* each : bitButtons_)
        each->setEnabled(view != View::ByTable);
    play_->setChecked(false);
    goTo(0);
}

void CrcStepper::step(int direction, bool wholeByte) {
    std::size_t position = position_;
    do {
        position = direction > 0 ? std::min(position + 1, trace_.size() - 1) : std::max<std::size_t>(position, 1) - 1;
    } while (wholeByte && !trace_[position].endsByte());
    goTo(position);
}

void CrcStepper::goTo(std::size_t position) {
    position_ = position;
    const CrcStep& current = trace_[position];
    const bool receiving = chosen<View>(view_) == View::Receiver;
    sum_->setStep(receiving ? frame_ : body_, current);
    std::string text = current.text();
    if (current.kind == CrcStep::Kind::Lookup) {
        table_->selectRows({current.tableIndex()});
        table_->scrollTo(table_->currentIndex(), QAbstractItemView::PositionAtCenter);
    } else {
        table_->clearSelection();
    }
    if (position + 1 == trace_.size()) {
        text += "\n" + (receiving ? receiverEndingText : crcEndingText)(current.after);
        play_->setChecked(false);
    } else if (current.kind == CrcStep::Kind::Lookup) {
        text += phrase("\nWith two tables: low = old high XOR {:02X}, and high = {:02X}.", lowByte(current.operand()),
                       highByte(current.operand()));
    }
    text_->setText(qs(text));
}

} // namespace rtulab::ui
