#include "ui/scan/survey_panel.h"

#include "core/base/errors.h"
#include "ui/master/master_link.h"
#include "ui/points/map_saving.h"
#include "ui/table/cell_view.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"

#include <QLineEdit>
#include <QPushButton>
#include <QString>

namespace rtulab::ui {

SurveyPanel::SurveyPanel(const MasterLink& link)
    : ProcedurePanel(link,
                     {{tr("Readable"), 24}, {tr("References")}, figuresColumn(tr("Count")), restColumn(tr("Remark"))}),
      slave_(lineEdit(tr("Slave"), "1", 4)), from_(lineEdit(tr("From"), "0", 7)), to_(lineEdit(tr("To"), "65535", 7)),
      step_(lineEdit(tr("Step"), {}, 6)) {
    step_->setPlaceholderText(tr("auto"));
    step_->setToolTip(tr("Try every Nth address; 1 misses nothing, and takes longest"));
    QPushButton* use = button(tr("Poll these"), [this] {
        withPoints([this](Points points) { emit adopted(plan_.slave, share(std::move(points))); });
    });
    QPushButton* save = button(tr("Save as a map…"), [this] {
        withPoints([this](const Points& points) { askToSaveMap(message(), share(points)); });
    });
    auto* view = new DataTable(tr("Ranges found"), results());
    view->setEmptyState(
        tr("For a device with no manual: finds which addresses of each table can be read. Nothing is written."));
    assemble({tr("Slave"), slave_, tr("Addresses from"), from_, tr("to"), to_, tr("Step"), step_}, tr("Survey"), view,
             row({use, save}));
}

void SurveyPanel::suggestSlave(SlaveId slave) {
    slave_->setText(QString::number(number(slave)));
}

Result<ProcedurePanel::Start> SurveyPanel::prepare() {
    InputReader input;
    SurveyPlan plan{input.take(parseSlaveId(InputReader::text(slave_)))};
    plan.from = static_cast<Address>(input.integer(from_, 0, kTableSize - 1));
    plan.to = static_cast<Address>(input.integer(to_, number(plan.from), kTableSize - 1));
    if (!InputReader::text(step_).empty())
        plan.step = input.integer(step_, 1, kTableSize - 1);

    return input.verdict().map([&]() -> Start {
        plan_ = plan;
        ranges_.clear();
        return [this, plan] {
            return link().bus().survey(plan, [this](const SurveyProgress& progress) { handleProgress(progress); });
        };
    });
}

void SurveyPanel::handleProgress(const SurveyProgress& progress) {
    if (progress.found) {
        const Block& block = ranges_.emplace_back(*progress.found).block;
        results().add({{qs(block.text())},
                       {tr("%1 to %2")
                            .arg(qs(referenceText(block.table(), block.first())),
                                 qs(referenceText(block.table(), block.last())))},
                       numberCell(block.count()),
                       {qs(progress.found->remark())}});
    }
    showProgress(progress.share,
                 (progress.finished ? tr("Done, in %L1 requests") : tr("%L1 requests so far")).arg(progress.requests));
    progress.failure ? showOutcome(message(), *progress.failure)
                     : message()->say(Tone::Plain, qs(plan_.coverageText()));
    if (progress.finished)
        finish();
}

void SurveyPanel::withPoints(const std::function<void(Points)>& use) {
    if (const auto points = ranges_.empty() ? fail(errors::kNoRangeFound) : pointsOfRanges(ranges_);
        message()->accepts(points))
        use(*points);
}

} // namespace rtulab::ui
