#include "ui/points/point_dialog.h"

#include "core/files/maps/replay_columns.h"
#include "ui/points/generator_edit.h"
#include "ui/widgets/address_edit.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"

#include <QCheckBox>
#include <QGroupBox>

namespace rtulab::ui {
namespace {

QString numberText(const std::optional<double>& value) {
    return value ? qs(valueText(*value)) : QString();
}

} // namespace

PointDialog::PointDialog(Point point, PointUse use, std::function<void(const Point&)> done, QWidget* parent)
    : FormDialog(tr("Point"), tr("Apply"), parent), original_(std::move(point)), done_(std::move(done)) {
    auto* form = new QFormLayout;
    name_ = addRow(form, lineEdit(tr("Name"), qs(original_.name)));
    table_ = addRow(form, choiceBox(tr("Table"), tableTitles(), original_.table));
    address_ = addRow(form, named(new AddressEdit, tr("Address")));
    address_->set(original_.table, original_.address);
    type_ = addRow(form, comboBox(tr("Type"), {}),
                   tr("Texts and bit fields can be typed with other numbers, such as str8 or bits2-5"));
    for (const std::string& name : exampleTypeNames())
        type_->addItem(qs(name));
    type_->setEditable(true);
    type_->setCurrentText(qs(original_.type.name()));
    order_ = addRow(form, choiceBox(tr("Byte order"),
                                    {tr("ABCD: high word first"), tr("CDAB: low word first"), tr("BADC: bytes swapped"),
                                     tr("DCBA: all reversed")},
                                    original_.order));
    scale_ = addRow(form, lineEdit(tr("Scale"), numberText(original_.scale)), tr("Shown value = raw × scale + offset"));
    offset_ = addRow(form, lineEdit(tr("Offset"), numberText(original_.offset)));
    unit_ = addRow(form, lineEdit(tr("Unit"), qs(original_.unit)));
    decimals_ = addRow(form, lineEdit(tr("Decimals"), numberText(original_.decimals)));
    decimals_->setPlaceholderText(tr("as the scale needs"));
    labels_ = addRow(form, lineEdit(tr("Labels"), qs(original_.labels.text())));
    labels_->setPlaceholderText(tr("0=Off; 1=On; bit3=Alarm"));
    low_ = addRow(form, lineEdit(tr("Low limit"), numberText(original_.low)),
                  tr("A value outside the limits is marked, and cannot be written"));
    high_ = addRow(form, lineEdit(tr("High limit"), numberText(original_.high)), low_->toolTip());
    writable_ = new QCheckBox(tr("A master may write it"));
    writable_->setChecked(original_.writable);
    form->addRow(QString(), writable_);
    QHBoxLayout* columns = row({form});
    body()->addLayout(columns);

    const auto tableChanged = [this](Table table) {
        table_->setCurrentIndex(number(table));
        address_->setTable(table);
        if (holdsBits(table))
            type_->setCurrentText("bool");
    };
    connect(table_, &QComboBox::currentIndexChanged, this, [=, this] { tableChanged(chosen<Table>(table_)); });
    connect(address_, &AddressEdit::changed, this, [=, this] { tableChanged(address_->table()); });
    if (use == PointUse::Polled)
        return;
    served_ = new GeneratorEdit(original_.served, [this] { return typedPoint(); });
    auto* group = new QGroupBox(tr("What the emulator serves"));
    (new QVBoxLayout(group))->addWidget(served_);
    columns->addWidget(group, 1);
    for (QLineEdit* edit : {scale_, offset_, unit_, type_->lineEdit()})
        connect(edit, &QLineEdit::textChanged, served_, &GeneratorEdit::preview);
    served_->preview();
}

Result<Point> PointDialog::typedPoint() const {
    InputReader input;
    Points typed{original_};
    Point& point = typed[0];
    point.table = address_->table();
    point.address = input.take(address_->address());
    point.name =
        InputReader::text(name_).empty() ? defaultPointName(point.table, point.address) : InputReader::text(name_);
    point.type = input.take(parseValueType(type_->currentText().toStdString()));
    point.order = chosen<ByteOrder>(order_);
    point.scale = input.optionalReal(scale_).value_or(1);
    point.offset = input.optionalReal(offset_).value_or(0);
    point.unit = InputReader::text(unit_);
    point.decimals =
        InputReader::text(decimals_).empty() ? std::nullopt : std::optional(input.integer(decimals_, 0, 15));
    point.labels = input.take(Labels::parse(InputReader::text(labels_)));
    point.low = input.optionalReal(low_);
    point.high = input.optionalReal(high_);
    point.writable = writable_->isChecked();
    return input.verdict()
        .and_then([&] { return checkPoint(point); })
        .and_then([&]() -> Result<> {
            if (served_ == nullptr)
                return dropUnservable(point), Result<>();
            point.served = served_->text();
            return checkServed(point).and_then([&] { return loadReplays(typed, {}); });
        })
        .map([&] { return point; });
}

} // namespace rtulab::ui
