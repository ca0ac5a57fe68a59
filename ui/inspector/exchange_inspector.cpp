#include "ui/inspector/exchange_inspector.h"

#include "ui/inspector/inspector.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QLabel>
#include <QTabBar>
#include <QVBoxLayout>

namespace rtulab::ui {

ExchangeInspector::ExchangeInspector()
    : title_(heading({})), sides_(named(new QTabBar, tr("Side of the exchange"))),
      frame_(new Inspector(Inspector::Size::Compact)) {
    sides_->addTab(tr("Request"));
    sides_->addTab(tr("Reply"));
    sides_->setCurrentIndex(1);
    sides_->setExpanding(false);
    sides_->setDrawBase(false);
    title_->setContentsMargins(8, 6, 0, 6);
    frame_->setEmptyText(
        tr("Select a point to edit it here, a register to try types on it, or a row of the traffic to see its bytes."));
    QVBoxLayout* layout = column({row({title_, Stretch{}, sides_}), frame_});
    layout->setStretchFactor(frame_, 1);
    layout->setSpacing(4);
    setLayout(layout);
    connect(sides_, &QTabBar::currentChanged, this, &ExchangeInspector::showFrame);
    connect(frame_, &Inspector::fieldSelected, this, &ExchangeInspector::used);
    setExchange({}, {}, false);
}

void ExchangeInspector::setExchange(const std::optional<Record>& request, const std::optional<Record>& answer,
                                    bool chosen) {
    request_ = request;
    answer_ = answer;
    title_->setText(!request && !answer ? tr("Inspector") : chosen ? tr("Frame") : tr("Latest frame"));
    sides_->setVisible(request && answer);
    showFrame();
}

void ExchangeInspector::showFrame() {
    frame_->setRecord(request_ && (!answer_ || sides_->currentIndex() == 0) ? request_ : answer_);
}

} // namespace rtulab::ui
