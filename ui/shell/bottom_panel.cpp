#include "ui/shell/bottom_panel.h"

#include "ui/problems/problems_panel.h"
#include "ui/session/bus_session.h"
#include "ui/session/sessions.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/traffic/writes_panel.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"

#include <QIcon>
#include <QLabel>
#include <QSizePolicy>
#include <QTabBar>
#include <QToolButton>
#include <vector>

namespace rtulab::ui {

BottomPanel::BottomPanel(const Context& context)
    : context_(context), tabs_(named(new QTabBar, tr("Bottom panel"))),
      fold_(iconButton(Icon::Down, tr("Fold or unfold (%1)").arg(keysOf(Command::ShowBottomPanel)),
                       [this] { setFolded(!isFolded()); })),
      pages_(new QStackedWidget), traffics_(new QStackedWidget) {
    QLabel* noBus = mutedLabel(tr("Open a bus or a device to see its traffic."));
    noBus->setAlignment(Qt::AlignCenter);
    traffics_->addWidget(noBus);
    for (QWidget* page :
         std::initializer_list<QWidget*>{traffics_, new ProblemsPanel(context), new WritesPanel(context)}) {
        pages_->addWidget(page);
        tabs_->addTab({});
    }
    tabs_->setExpanding(false);
    tabs_->setDrawBase(false);
    tabs_->setIconSize({16, 16});
    pages_->setMinimumHeight(90);
    pages_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setLayout(stack({row({tabs_, Stretch{}, fold_}), pages_}));
    connect(tabs_, &QTabBar::currentChanged, pages_, &QStackedWidget::setCurrentIndex);
    connect(tabs_, &QTabBar::tabBarClicked, this, [this] { setFolded(false); });
    connect(&context.sessions.problems(), &Problems::changed, this, &BottomPanel::showCounts);
    connect(&context.sessions.writes(), &WriteLog::changed, this, &BottomPanel::showCounts);
    connect(&context.sessions, &Sessions::removing, this, [this](const BusSession& session) {
        if (const auto panel = panels_.extract(session.bus().id())) {
            traffics_->setCurrentIndex(0);
            delete panel.mapped();
        }
    });
    setBus(nullptr);
    showCounts();
}

void BottomPanel::setBus(BusSession* session) {
    tabs_->setTabText(0, session != nullptr ? tr("Traffic on %1")
                                                  .arg(fontMetrics().elidedText(
                                                      literal(session->bus().definition().name), Qt::ElideRight, 160))
                                            : tr("Traffic"));
    if (session == nullptr)
        return traffics_->setCurrentIndex(0);
    TrafficPanel*& panel = panels_[session->bus().id()];
    if (panel == nullptr)
        traffics_->addWidget(panel = new TrafficPanel(context_, *session));
    traffics_->setCurrentWidget(panel);
}

TrafficPanel* BottomPanel::traffic() const {
    return qobject_cast<TrafficPanel*>(traffics_->currentWidget());
}

void BottomPanel::showCounts() {
    const std::vector<Problem>& problems = context_.sessions.problems().all();
    const std::size_t writes = context_.sessions.writes().writes().size();
    tabs_->setTabText(1, problems.empty() ? tr("Problems") : tr("Problems %1").arg(problems.size()));
    tabs_->setTabIcon(1, problems.empty()      ? QIcon()
                         : problems[0].isFault ? iconOf(Icon::Error, Tone::Bad)
                                               : iconOf(Icon::Warning, Tone::Warning));
    tabs_->setTabText(2, writes == 0 ? tr("Writes") : tr("Writes %L1").arg(writes));
}

void BottomPanel::showTab(Tab tab) {
    tabs_->setCurrentIndex(static_cast<int>(tab));
    setFolded(false);
    startFocusOf((tab == Tab::Traffic ? traffics_ : pages_)->currentWidget())->setFocus();
}

void BottomPanel::setFolded(bool folded) {
    if (folded == isFolded())
        return;
    pages_->setHidden(folded);
    fold_->setIcon(iconOf(folded ? Icon::Up : Icon::Down));
    setMaximumHeight(folded ? std::max(tabs_->sizeHint().height(), fold_->sizeHint().height()) : QWIDGETSIZE_MAX);
    emit foldedChanged();
}

} // namespace rtulab::ui
