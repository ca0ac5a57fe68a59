#include "ui/shell/status_chips.h"

#include "core/runtime/master_bus.h"
#include "ui/session/bus_session.h"
#include "ui/session/health.h"
#include "ui/shell/page_info.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QHBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QPalette>
#include <QSizePolicy>
#include <QToolButton>
#include <algorithm>
#include <span>
#include <string>

namespace rtulab::ui {

StatusChips::StatusChips(const Context& context)
    : context_(context), more_(toolMenu(Icon::None, {},
                                        [this](QMenu& menu) {
                                            for (const Chip& chip : std::span(chips_).subspan(shown_))
                                                menu.addAction(iconOf(chip.icon, chip.tone),
                                                               literal(chip.text.toStdString()), this, chip.open);
                                        })),
      counters_(named(plainLabel(), tr("Counters"))) {
    counters_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    counters_->setForegroundRole(QPalette::PlaceholderText);
    counters_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QHBoxLayout* layout = row({more_, counters_});
    layout->setSpacing(2);
    layout->setContentsMargins(0, 0, 8, 0);
    layout->setStretchFactor(counters_, 1);
    setLayout(layout);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    setFixedHeight(fontMetrics().height() + 7);
}

void StatusChips::addFileChips(BusSession& session, std::vector<Chip>& chips) const {
    const Bus& bus = session.bus().definition();
    const auto nameOf = [](const std::string& path) {
        return qs(printable(QFileInfo(qs(path)).fileName().toStdString()));
    };
    if (session.files().isRecording())
        chips.push_back(
            {tr("REC %1, %L2 frames").arg(nameOf(session.files().recordingPath())).arg(session.files().recordedCount()),
             Icon::Capture, Tone::Accent, [this, id = bus.id] {
                 openIfThere({PageKind::Bus, id});
             }});
    for (const Device& device : bus.devices)
        if (const auto health = logHealthOf(context_, session, device))
            chips.push_back(
                {QString("%1 %2").arg(nameOf(context_.runtime.logs().pathOf(device.id).value_or("")), health->text),
                 health->state == Health::State::Running ? Icon::Log : health->icon(), health->tone(),
                 [this, page = PageId{PageKind::Device, bus.id, device.id}] { openIfThere(page); }});
}

void StatusChips::openIfThere(const PageId& page) const {
    if (describePage(page, context_.document.workspace()))
        context_.navigator.open(page);
}

std::vector<StatusChips::Chip> StatusChips::collect() const {
    std::vector<Chip> chips;
    for (const Bus& bus : context_.document.workspace().buses) {
        BusSession& session = *context_.sessions.find(bus.id);
        const Health health = healthOf(context_, session);
        const bool isScanned = session.master() != nullptr && session.master()->isBorrowed();
        chips.push_back(
            {fontMetrics().elidedText(qs(printable(bus.name)), Qt::ElideRight, 140) + ": " + health.text, health.icon(),
             health.tone(),
             [this, page = PageId{isScanned ? PageKind::Scan : PageKind::Bus, bus.id}] { openIfThere(page); }});
        addFileChips(session, chips);
    }
    if (const std::vector<Problem>& problems = context_.sessions.problems().all(); !problems.empty())
        chips.push_back({problems.size() == 1 ? tr("1 problem") : tr("%1 problems").arg(problems.size()),
                         problems[0].isFault ? Icon::Error : Icon::Warning,
                         problems[0].isFault ? Tone::Bad : Tone::Warning,
                         [this] { context_.navigator.run(Command::ShowProblems); }});
    return chips;
}

void StatusChips::refresh(const QString& counters) {
    chips_ = collect();
    const auto widthOf = [this](const Chip& chip) { return fontMetrics().horizontalAdvance(chip.text) + 44; };
    int room = width();
    for (const Chip& chip : chips_)
        room -= widthOf(chip);
    // Where not all fit, those that need attention do.
    if (room < 0)
        std::ranges::stable_partition(
            chips_, [](const Chip& chip) { return chip.tone != Tone::Good && chip.tone != Tone::Muted; });
    for (shown_ = chips_.size(); room < (shown_ < chips_.size() ? 100 : 0) && shown_ > 0;)
        room += widthOf(chips_[--shown_]);
    while (buttons_.size() < shown_) {
        QToolButton* made = toolButton(Icon::Dot, {});
        made->setFocusPolicy(Qt::NoFocus);
        made->setIconSize({14, 14});
        connect(made, &QToolButton::clicked, this, [this, index = buttons_.size()] { Chip(chips_[index]).open(); });
        static_cast<QBoxLayout*>(layout())->insertWidget(static_cast<int>(buttons_.size()), made);
        buttons_.push_back(made);
    }
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setVisible(index < shown_);
        if (index >= shown_ || buttons_[index]->text() == literal(chips_[index].text.toStdString()))
            continue;
        buttons_[index]->setText(literal(chips_[index].text.toStdString()));
        buttons_[index]->setIcon(iconOf(chips_[index].icon, chips_[index].tone));
    }
    more_->setText(tr("%1 more").arg(chips_.size() - shown_));
    more_->setVisible(shown_ < chips_.size());
    counters_->setText(fontMetrics().elidedText(counters, Qt::ElideRight, std::max(room - 40, 0)));
    counters_->setToolTip(plainTip(counters));
}

} // namespace rtulab::ui
