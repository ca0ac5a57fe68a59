#include "ui/widgets/pdu_form.h"

#include "core/protocol/pdu.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/function_box.h"
#include "ui/widgets/input_reader.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QString>
#include <QVariant>
#include <optional>
#include <string>
#include <utility>

namespace rtulab::ui {

namespace {

constexpr FunctionCode kFirstVendorFunction{0x41};

} // namespace

PduForm::PduForm()
    : form_(new QFormLayout(this)), slave_(lineEdit(tr("Slave"), "1")), function_(new FunctionBox(tr("Function"))),
      vendorCode_(lineEdit(tr("Function code"), qs(functionCodeText(kFirstVendorFunction)))) {
    for (const FunctionSpec* spec : allFunctions())
        function_->addItem(qs(functionTitle(spec->code)), number(spec->code));
    function_->addItem(tr("Vendor function"));
    function_->setCurrentIndex(function_->findData(number(FunctionCode::ReadHoldingRegisters)));
    function_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    function_->setMinimumContentsLength(23);
    form_->setContentsMargins(0, 0, 0, 0);
    form_->setVerticalSpacing(4);
    for (QWidget* control : std::initializer_list<QWidget*>{slave_, function_, vendorCode_})
        form_->addRow(control->accessibleName(), control);
    showFields({});

    connect(slave_, &QLineEdit::textEdited, this, &PduForm::edited);
    connect(vendorCode_, &QLineEdit::textEdited, this, &PduForm::edited);
    connect(function_, &QComboBox::activated, this, [this] {
        Form kept;
        for (const auto& [spec, edit] : fields_)
            if (spec->kind == FieldKind::Address)
                kept[std::string(spec->key)] = InputReader::text(edit);
        showFields(kept);
        emit edited();
    });
}

std::optional<FunctionCode> PduForm::function() const {
    const QVariant code = function_->currentData();
    return code.isValid() ? std::optional(static_cast<FunctionCode>(code.toInt())) : std::nullopt;
}

Byte PduForm::functionByte() const {

    return static_cast<Byte>(number(function().value_or(kFirstVendorFunction)) |
                             (kind_ == Kind::Exception ? kExceptionFlag : 0));
}

void PduForm::showFields(const Form& values) {
    form_->setRowVisible(vendorCode_, !function());
    const Layout layout = layoutOf(functionByte(), kind_ == Kind::Request ? Side::Request : Side::Reply);
    if (layout.data() != layout_.data() || layout.size() != layout_.size()) {
        layout_ = layout;
        for (const auto& field : std::exchange(fields_, {}))
            form_->removeRow(field.second);
        QWidget* previous = vendorCode_;
        for (const FieldSpec& spec : layout) {
            if (spec.isDerived())
                continue;
            QLineEdit* edit = lineEdit(qs(translated(spec.label)));
            edit->setToolTip(qs(translated(spec.meaning)));
            form_->addRow(edit->accessibleName(), edit);
            setTabOrder(std::exchange(previous, edit), edit);
            connect(edit, &QLineEdit::textEdited, this, &PduForm::edited);
            connect(edit, &QLineEdit::returnPressed, this, &PduForm::submitted);
            fields_.emplace_back(&spec, edit);
        }
    }
    for (const auto& [spec, edit] : fields_) {
        const auto given = values.find(spec->key);
        edit->setText(qs(given != values.end() ? given->second : spec->example));
    }
}

Result<Message> PduForm::message() const {
    InputReader input;
    const SlaveId slave = input.take(parseSlaveId(InputReader::text(slave_)));
    const Byte first =
        function() ? functionByte()
                   : static_cast<Byte>(
                         number(input.take(parseFunctionCode(InputReader::text(vendorCode_)), kFirstVendorFunction)) |
                         (functionByte() & kExceptionFlag));
    Form values;
    for (const auto& [spec, edit] : fields_)
        values[std::string(spec->key)] = edit->text().toStdString();
    Bytes pdu = input.take(encodeForm(first, layout_, values));
    return input.verdict().map([&] { return Message{slave, std::move(pdu)}; });
}

void PduForm::setMessage(const Message& message, Side side, ByteView request) {
    kind_ = side == Side::Request ? Kind::Request : message.isException() ? Kind::Exception : Kind::Reply;
    slave_->setText(QString::number(number(message.slave)));
    const int listed = function_->findData(number(message.function()));
    function_->setCurrentIndex(listed >= 0 ? listed : function_->count() - 1);
    if (listed < 0)
        vendorCode_->setText(qs(functionCodeText(message.function())));
    const Layout layout = layoutOf(message.pdu[0], side);
    Form values = decodeForm(layout, message.pdu,
                             side == Side::Request ? blockWritten(message.pdu)
                             : request.empty()     ? std::nullopt
                                                   : blockRead(request));
    // A field that the bytes stop short of is shown empty, not as an example.
    for (const FieldSpec& spec : layout)
        values.try_emplace(std::string(spec.key));
    showFields(values);
}

} // namespace rtulab::ui
