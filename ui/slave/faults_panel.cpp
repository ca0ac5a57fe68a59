#include "ui/slave/faults_panel.h"

#include "ui/session/device_link.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/function_box.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QString>
#include <QStringList>
#include <algorithm>
#include <fmt/core.h>
#include <string>

namespace rtulab::ui {
namespace {

QString whenText(const Fault& fault) {
    const QString when = fault.trigger == Trigger::EveryNth ? FaultsPanel::tr("1 in %1").arg(fault.count)
                         : fault.trigger == Trigger::NextN  ? FaultsPanel::tr("The next %1").arg(fault.count)
                         : fault.chance < 1 ? FaultsPanel::tr("%1 % of the time").arg(100 * fault.chance)
                                            : FaultsPanel::tr("Always");
    return fault.function || fault.addresses ? FaultsPanel::tr("%1, of some").arg(when) : when;
}

} // namespace

FaultsModel::FaultsModel(DeviceLink& link)
    : TableModel(
          {{FaultsPanel::tr("Fault"), 15}, {FaultsPanel::tr("When")}, restColumn(FaultsPanel::tr("What happens"))}),
      link_(link) {
    growTo(kFaultNames.all.size());
    connect(&link_, &DeviceLink::changed, this, [this] { refreshRows(kFaultNames.all.size()); });
}

const Fault* FaultsModel::active(FaultKind kind) const {

    const auto found = std::ranges::find(link_.device().emulation.faults, kind, &Fault::kind);
    return found != link_.device().emulation.faults.end() ? &*found : nullptr;
}

Fault FaultsModel::faultOf(FaultKind kind) const {
    return active(kind) != nullptr ? *active(kind) : remembered_.contains(kind) ? remembered_.at(kind) : Fault{kind};
}

Result<> FaultsModel::set(const Fault& fault, bool on, Document::Merge merge) {
    remembered_.insert_or_assign(fault.kind, fault);
    return link_.edit(
        FaultsPanel::tr("changing a fault"),
        [&](Device& device) {
            std::erase_if(device.emulation.faults, [&](const Fault& other) { return other.kind == fault.kind; });
            if (on)
                device.emulation.faults.push_back(fault);
        },
        merge);
}

CellView FaultsModel::cell(int row, int column) const {
    const auto kind = static_cast<FaultKind>(row);
    const bool on = active(kind) != nullptr;
    if (column == 0)
        return {.text = qs(kFaultNames[kind]), .checked = on};
    if (column == 1)
        return on ? CellView{whenText(faultOf(kind)), Tone::Warning} : CellView{FaultsPanel::tr("Off"), Tone::Muted};
    const QStringList effects{FaultsPanel::tr("The request is carried out, but not answered"),
                              FaultsPanel::tr("The reply comes late"),
                              FaultsPanel::tr("One bit of the CRC is flipped"),
                              FaultsPanel::tr("The CRC goes high byte first"),
                              FaultsPanel::tr("The reply stops halfway"),
                              FaultsPanel::tr("Stray bytes come before the reply"),
                              FaultsPanel::tr("The reply pauses for 25 ms in the middle"),
                              FaultsPanel::tr("The reply has the next slave's address"),
                              FaultsPanel::tr("The reply has a register too few or too many"),
                              FaultsPanel::tr("The request is refused")};
    return {effects[row]};
}

void FaultsModel::check(const std::vector<int>& rows, int /*column*/, bool checked) {
    for (const int row : rows)
        std::ignore = set(faultOf(static_cast<FaultKind>(row)), checked);
}

FaultsPanel::FaultsPanel(DeviceLink& link)
    : model_(link), view_(new DataTable(tr("Faults"), model_)), form_(new QFormLayout),
      trigger_(
          comboBox(tr("Trigger"), {tr("By chance, from 0 to 1"), tr("Every Nth request"), tr("The next N requests")})),
      amount_(lineEdit(tr("Chance or N"))), function_(new FunctionBox(tr("Only function"))),
      addresses_(lineEdit(tr("Only addresses"))), delay_(lineEdit(tr("Delay (ms)"))),
      code_(lineEdit(tr("Exception code"))), message_(new MessageLine) {
    function_->addItem(tr("Any"));
    for (const FunctionSpec* spec : allFunctions())
        function_->addItem(qs(functionTitle(spec->code)), number(spec->code));
    function_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addresses_->setPlaceholderText(tr("any, or as in 10-19"));
    for (QWidget* control : std::initializer_list<QWidget*>{trigger_, amount_, function_, addresses_, delay_, code_})
        form_->addRow(control->accessibleName(), control);
    QWidget* side = widgetOf(
        column({form_, button(tr("Switch on with these settings"), [this] { applyFault(); }), message_, Stretch{}}));
    side->setFixedWidth(fontMetrics().averageCharWidth() * 44);
    padded(side->layout());
    setLayout(row({view_, side}));
    view_->setSelectionMode(QAbstractItemView::SingleSelection);
    connect(view_, &DataTable::selectionEdited, this, &FaultsPanel::showFault);
    connect(&link, &DeviceLink::changed, this, &FaultsPanel::showFault);
    view_->selectRow(0);
}

FaultKind FaultsPanel::chosenKind() const {
    return static_cast<FaultKind>(view_->currentRow().value_or(0));
}

void FaultsPanel::showFault() {
    const Fault fault = model_.faultOf(chosenKind());
    trigger_->setCurrentIndex(number(fault.trigger));
    amount_->setText(fault.trigger == Trigger::Chance ? QString::number(fault.chance) : QString::number(fault.count));
    function_->setCurrentIndex(fault.function ? std::max(function_->findData(number(*fault.function)), 0) : 0);
    addresses_->setText(fault.addresses
                            ? QString("%1-%2").arg(number(fault.addresses->first)).arg(number(fault.addresses->second))
                            : QString());
    delay_->setText(millisecondsText(fault.delay));
    code_->setText(QString::number(number(fault.exception)));
    form_->setRowVisible(delay_, fault.kind == FaultKind::Delay);
    form_->setRowVisible(code_, fault.kind == FaultKind::Exception);
    message_->dismiss();
}

void FaultsPanel::applyFault() {
    std::string text =
        fmt::format("{}:{}={}:ms={}:code={}", kFaultNames[chosenKind()], kTriggerNames[chosen<Trigger>(trigger_)],
                    InputReader::text(amount_), InputReader::text(delay_), InputReader::text(code_));
    if (function_->currentIndex() > 0)
        text += fmt::format(":function={}", function_->currentData().toInt());
    if (!InputReader::text(addresses_).empty())
        text += ":addresses=" + InputReader::text(addresses_);
    // Off first, so that "the next N" counts from the start.
    message_->accepts(parseFault(text).and_then([this](const Fault& fault) {
        const auto merge = model_.active(fault.kind) != nullptr ? Document::Merge::WithSameEdit : Document::Merge::No;
        return model_.set(fault, false).and_then([&] { return model_.set(fault, true, merge); });
    }));
}

} // namespace rtulab::ui
