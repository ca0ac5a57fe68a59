#include "ui/problems/problems_panel.h"

#include "ui/session/fixes.h"
#include "ui/session/page_id.h"
#include "ui/table/cell_view.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QAbstractItemView>
#include <algorithm>
#include <optional>

namespace rtulab::ui {

ProblemsPanel::ProblemsPanel(const Context& context)
    : context_(context), model_({{tr("Problem"), 20},
                                 {tr("Where"), 10},
                                 figuresColumn(tr("Count"), 4),
                                 {tr("Fix"), 6},
                                 {QString(), 6},
                                 restColumn(tr("What to try"))}),
      table_(new DataTable(tr("Problems"), model_)), advice_(new MessageLine) {
    table_->setEmptyState(
        tr("No problems. A failing read, a lost port or a doubtful value is listed here for as long as it lasts."));
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    setLayout(stack({table_, advice_}));
    setStartFocus(this, table_);
    offer(this, Command::Manual, [this] {
        table_->currentRow() ? press(*table_->currentRow(), HelpColumn)
                             : context_.navigator.openManual("troubleshooting.md");
    });
    connect(&context.sessions.problems(), &Problems::changed, this, &ProblemsPanel::showProblems);
    connect(table_, &DataTable::selectionEdited, this, &ProblemsPanel::showAdvice);
    connect(table_, &DataTable::buttonPressed, this, &ProblemsPanel::press);
    connect(table_, &DataTable::rowActivated, this, [this](int index) { press(index, Title); });
    showProblems();
}

QString ProblemsPanel::placeOf(const Problem& problem) const {
    const Bus* bus = context_.document.workspace().bus(problem.bus);
    if (bus == nullptr)
        return {};
    const Device* device = problem.device ? bus->device(*problem.device) : nullptr;
    return qs(printable(bus->name)) + (problem.slave ? tr(", slave %1").arg(number(*problem.slave)) : QString()) +
           (device != nullptr ? ' ' + qs(printable(device->name)) : QString());
}

void ProblemsPanel::showProblems() {
    const std::vector<Problem>& all = context_.sessions.problems().all();
    std::vector<RowsModel::Row> rows;
    rows.reserve(all.size());
    for (const Problem& problem : all)
        rows.push_back({{.text = qs(problem.title),
                         .tone = problem.isFault ? Tone::Bad : Tone::Warning,
                         .icon = problem.isFault ? Icon::Error : Icon::Warning},
                        {placeOf(problem)},
                        numberCell(problem.count),
                        {.text = qs(problem.fixTitle()),
                         .kind = problem.fix != Fix::None ? CellView::Kind::Button : CellView::Kind::Text},
                        {.text = tr("Manual"), .kind = CellView::Kind::Button},
                        {qs(problem.advice)}});
    // A click that began on one problem's button must not end on another's.
    const bool areSame = std::ranges::equal(all, shown_, &Problem::isSameAs);
    const std::optional<Problem> selected =
        table_->currentRow() ? std::optional(shown_[static_cast<std::size_t>(*table_->currentRow())]) : std::nullopt;
    shown_ = all;
    if (areSame)
        return model_.update(std::move(rows));
    model_.replace(std::move(rows));
    if (const auto kept =
            std::ranges::find_if(shown_, [&](const Problem& each) { return selected && each.isSameAs(*selected); });
        kept != shown_.end())
        table_->selectRows({static_cast<int>(kept - shown_.begin())});
}

void ProblemsPanel::showAdvice() {
    const auto row = table_->currentRow();
    advice_->say(Tone::Plain, row ? qs(shown_[static_cast<std::size_t>(*row)].advice) : QString());
}

void ProblemsPanel::press(int row, int column) {
    const Problem problem = shown_[static_cast<std::size_t>(row)];
    const Bus* bus = context_.document.workspace().bus(problem.bus);
    if (column == FixColumn)
        carryOutFix(context_, problem);
    else if (column == HelpColumn)
        context_.navigator.openManual(manualSectionOf(problem.topic));
    else if (bus != nullptr)
        context_.navigator.open(
            !problem.device ? PageId{PageKind::Bus, problem.bus}
                            : PageId{bus->device(*problem.device) != nullptr ? PageKind::Device : PageKind::Registers,
                                     problem.bus, *problem.device});
}

} // namespace rtulab::ui
