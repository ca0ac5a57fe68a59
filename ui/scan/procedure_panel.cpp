#include "ui/scan/procedure_panel.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QProgressBar>
#include <QTableView>

namespace rtulab::ui {

ProcedurePanel::ProcedurePanel(MasterLink& link, const QStringList& headers)
    : link_(link), results_(headers), start_(toggleButton({}, [this](bool on) { run(on); })),
      progress_(named(new QProgressBar, tr("Progress"))), message_(new MessageLine) {
    progress_->setRange(0, 1000);
    QSizePolicy policy = progress_->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    progress_->setSizePolicy(policy);
    connect(&link_.session(), &BusSession::stateChanged, this, [this] {
        if (!link_.session().isActive())
            finish();
    });
}

void ProcedurePanel::assemble(QHBoxLayout* inputs, const QString& action, QTableView* view,
                              QHBoxLayout* resultActions) {
    action_ = action;
    start_->setText(action);
    QHBoxLayout* controls = row({start_, progress_, resultActions});
    controls->setStretchFactor(progress_, 1);
    setLayout(padded(column({inputs, controls, message_, view})));
    showProgress(0, {});
}

void ProcedurePanel::run(bool on) {
    ++run_;
    start_->setText(on ? tr("Stop") : action_);
    if (!on) {
        link_.cancel(job_);
        if (progress_->value() < progress_->maximum()) {
            if (running_)
                message_->say(Tone::Warning, tr("Stopped before the end, so these results are not complete."));
            showProgress(0, {});
        }
        if (std::exchange(running_, false))
            emit stopped();
        return;
    }
    const auto maker = prepare();
    if (!message_->accepts(maker) || !link_.ensureOpen())
        return finish();
    running_ = true;
    emit started();
    results_.clear();
    showProgress(0, tr("Starting…"));
    link_.start(job_, *maker);
}

void ProcedurePanel::showProgress(double share, const QString& text) {
    progress_->setValue(qRound(share * progress_->maximum()));
    progress_->setFormat(text);
    progress_->setHidden(text.isEmpty());
}

void ProcedurePanel::finish() {
    start_->setChecked(false);
}

} // namespace rtulab::ui
