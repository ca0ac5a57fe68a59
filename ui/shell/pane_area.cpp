#include "ui/shell/pane_area.h"

#include "core/runtime/document.h"
#include "ui/session/page.h"
#include "ui/shell/page_info.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"

#include <QApplication>
#include <QList>
#include <QMenu>
#include <QObject>
#include <QPoint>
#include <QScopedValueRollback>
#include <QTabBar>
#include <QTimer>
#include <algorithm>

namespace rtulab::ui {

PaneArea::PaneArea(const Document& document, MakePage make)
    : QSplitter(Qt::Vertical), document_(document), make_(std::move(make)), closed_(new QWidget) {
    connect(this, &QObject::destroyed, closed_, [closed = closed_] { delete closed; });
    setChildrenCollapsible(false);
}

void PaneArea::offerCommands(QWidget* owner) {
    const auto hasOthers = [this] { return openPages().size() > 1; };
    offerIf(
        owner, Command::MoveBeside, [this] { move(Place::Beside); }, hasOthers);
    offerIf(
        owner, Command::MoveBelow, [this] { move(Place::Below); }, hasOthers);
    offerIf(
        owner, Command::JoinViews, [this] { join(); }, [this] { return groups().size() > 1; });
    offerIf(
        owner, Command::NextView, [this] { step(1); }, hasOthers);
    offerIf(
        owner, Command::PreviousView, [this] { step(-1); }, hasOthers);
    offerIf(
        owner, Command::CloseView, [this] { close(current_); },
        [this, hasOthers] { return hasOthers() || current_.kind != PageKind::Home; });
}

std::vector<QTabWidget*> PaneArea::groups() const {
    std::vector<QTabWidget*> all;
    for (int index = 0; index < count(); ++index)
        for (int place = 0; place < static_cast<QSplitter*>(widget(index))->count(); ++place)
            all.push_back(static_cast<QTabWidget*>(static_cast<QSplitter*>(widget(index))->widget(place)));
    return all;
}

QTabWidget* PaneArea::groupOf(const PageId& id) const {
    for (QTabWidget* group : groups())
        if (pages_.contains(id) && group->indexOf(pages_.at(id)) >= 0)
            return group;
    return nullptr;
}

const PageId& PaneArea::idOf(const QWidget* page) const {
    return std::ranges::find(pages_, page, &decltype(pages_)::value_type::second)->first;
}

Page* PaneArea::currentPage() const {
    return pages_.contains(current_) ? pages_.at(current_) : nullptr;
}

std::vector<PageId> PaneArea::visiblePages() const {
    std::vector<PageId> ids;
    for (const QTabWidget* group : groups())
        if (group->count() > 0)
            ids.push_back(idOf(group->currentWidget()));
    return ids;
}

std::vector<PageId> PaneArea::openPages() const {
    std::vector<PageId> ids;
    for (const QTabWidget* group : groups())
        for (int index = 0; index < group->count(); ++index)
            ids.push_back(idOf(group->widget(index)));
    return ids;
}

QTabWidget* PaneArea::makeGroup() {
    auto* group = named(new QTabWidget, tr("Views"));
    group->setDocumentMode(true);
    group->setTabsClosable(true);
    group->setMovable(true);

    group->setIconSize({16, 16});
    group->setMinimumSize(200, 100);
    QTabBar* bar = group->tabBar();
    bar->setContextMenuPolicy(Qt::CustomContextMenu);
    bar->setVisible(tabsShown_);
    bar->setFocusPolicy(Qt::NoFocus);
    group->setFocusPolicy(Qt::NoFocus);
    group->setCornerWidget(
        iconButton(Icon::Split, tr("Move this view to the side (%1)").arg(keysOf(Command::MoveBeside)), [this, group] {
            open(idOf(group->currentWidget()));
            QTimer::singleShot(0, this, [this] { findCommand(this, Command::MoveBeside)->run(); });
        }));
    group->cornerWidget()->setFocusPolicy(Qt::NoFocus);
    connect(bar, &QTabBar::tabBarClicked, this, [this, group](int index) {
        if (index >= 0)
            open(idOf(group->widget(index)));
    });
    connect(group, &QTabWidget::currentChanged, this, [this, group](int index) {
        if (!arranging_ && index >= 0)
            setCurrent(idOf(group->widget(index)));
    });
    connect(group, &QTabWidget::tabCloseRequested, this,
            [this, group](int index) { close(idOf(group->widget(index))); });
    connect(bar, &QWidget::customContextMenuRequested, this, [this, bar](const QPoint& at) {
        auto* menu = new QMenu(window());
        menu->setAttribute(Qt::WA_DeleteOnClose);
        addCommands(*menu, this, {Command::MoveBeside, Command::MoveBelow, Command::JoinViews, Command::CloseView});
        menu->popup(bar->mapToGlobal(at));
    });
    return group;
}

QTabWidget* PaneArea::addGroup(Place place) {
    const auto shareOut = [](QSplitter& splitter) { splitter.setSizes(QList<int>(splitter.count(), 10'000)); };
    QTabWidget* group = makeGroup();
    if (place == Place::Beside && currentGroup_) {
        auto& row = dynamic_cast<QSplitter&>(*currentGroup_->parentWidget());
        row.addWidget(group);
        shareOut(row);
        return group;
    }
    auto* row = new QSplitter;
    row->setChildrenCollapsible(false);
    row->addWidget(group);
    addWidget(row);
    QList<int> heights(count(), 10'000);
    heights[0] = 14'000;
    setSizes(heights);
    return group;
}

void PaneArea::labelTab(QTabWidget& group, int index) const {
    const PageId& id = idOf(group.widget(index));
    const PageInfo info = *describePage(id, document_.workspace());
    const Bus* bus = document_.workspace().bus(id.bus);
    // Devices on two buses can have one name.
    const bool needsBus =
        id.device != DeviceId{} && std::ranges::count(document_.workspace().buses, bus->role, &Bus::role) > 1;
    const QString title =
        fontMetrics().elidedText(info.title, Qt::ElideMiddle, 220) +
        (needsBus ? " · " + fontMetrics().elidedText(qs(printable(bus->name)), Qt::ElideMiddle, 100) : QString()) +
        (id.kind == PageKind::Device && bus->role != Role::Master
             ? bus->role == Role::Slave ? tr(" (emulated)") : tr(" (overheard)")
             : QString());
    group.setTabToolTip(
        index, plainTip(bus != nullptr ? tr("%1, on %2").arg(info.title, qs(printable(bus->name))) : qs(id.path)));
    if (group.tabText(index) == literal(title.toStdString()))
        return;
    group.setTabText(index, literal(title.toStdString()));
    group.setTabIcon(index, iconOf(info.icon));
}

Page& PaneArea::addTab(QTabWidget& group, const PageId& id) {
    if (!pages_.contains(id)) {
        Page* made = make_(id);
        pages_[id] = made;
    }
    const QScopedValueRollback arranging(arranging_, true);
    labelTab(group, group.addTab(pages_[id], QString()));
    return *pages_[id];
}

Page& PaneArea::open(const PageId& id, Place place) {
    const bool hadFocus = pages_.contains(id) && pages_[id]->isAncestorOf(QApplication::focusWidget());
    QTabWidget* group = groupOf(id);
    // The trend's strip below the tables is too low for other views.
    if (group == nullptr && place == Place::Here && current_.kind == PageKind::Trend && groups().size() > 1)
        currentGroup_ = groups().front();
    if (group == nullptr)
        addTab(*(group = place == Place::Here && currentGroup_ ? currentGroup_.data() : addGroup(place)), id);
    Page& page = *pages_[id];
    {
        const QScopedValueRollback arranging(arranging_, true);
        group->setCurrentWidget(&page);
    }
    setCurrent(id);
    if (!hadFocus)
        startFocusOf(&page)->setFocus(Qt::ShortcutFocusReason);
    return page;
}

void PaneArea::reveal(const PageId& id) {
    const QScopedValueRollback arranging(arranging_, true);
    if (groupOf(id) == currentGroup_ && current_ != id)
        takeOut(id);
    if (groupOf(id) == nullptr)
        addTab(*addGroup(Place::Below), id);
    groupOf(id)->setCurrentWidget(pages_[id]);
    setCurrent(current_);
}

void PaneArea::setCurrent(const PageId& id) {
    current_ = id;
    currentGroup_ = groupOf(id);
    for (QTabWidget* group : groups()) {
        group->tabBar()->setProperty("dormant", group != currentGroup_);
        group->tabBar()->update();
    }
    emit currentChanged();
}

void PaneArea::followFocus(const QWidget* widget) {
    for (const QTabWidget* group : groups())
        if (!arranging_ && group != currentGroup_ && group->count() > 0 && group->currentWidget()->isAncestorOf(widget))
            return setCurrent(idOf(group->currentWidget()));
}

void PaneArea::takeOut(const PageId& id) {
    const QScopedValueRollback arranging(arranging_, true);
    QTabWidget* group = groupOf(id);
    if (group == nullptr)
        return;
    Page* page = pages_.at(id);
    // The focus must not wander into some control, which can be the baud rate of a live port.
    if (page->isAncestorOf(QApplication::focusWidget()))
        setFocus();
    group->removeTab(group->indexOf(page));
    page->setParent(closed_);
}

void PaneArea::tidy() {
    for (QTabWidget* group : groups()) {
        if (group->count() > 0)
            continue;
        auto* row = static_cast<QSplitter*>(group->parentWidget());
        // Later, since one of its own buttons may have led here.
        QWidget* unused = row->count() == 1 ? static_cast<QWidget*>(row) : group;
        unused->hide();
        unused->setParent(closed_);
        unused->deleteLater();
        if (group == currentGroup_)
            currentGroup_ = nullptr;
    }
    if (groupOf(current_) != nullptr)
        return setCurrent(current_);
    const QTabWidget* group = currentGroup_ ? currentGroup_.data() : groups().empty() ? nullptr : groups().front();
    if (group != nullptr)
        open(idOf(group->currentWidget()));
    else
        open({});
}

void PaneArea::close(const PageId& id) {
    if (id.kind != PageKind::Capture) {
        takeOut(id);
        return tidy();
    }
    const auto remove = [this, id] { discard([&](const PageId& each) { return each == id; }); };
    const QString loss = pages_.at(id)->unsavedWork();
    loss.isEmpty() ? remove() : confirm(window(), loss, tr("Close it"), remove);
}

QString PaneArea::unsavedWork() const {
    for (const auto& entry : pages_)
        if (QString loss = entry.second->unsavedWork(); !loss.isEmpty())
            return loss;
    return {};
}

void PaneArea::discard(const std::function<bool(const PageId&)>& matches) {
    bool any = false;
    for (const auto& [id, page] : std::map(pages_)) {
        if (!matches(id))
            continue;
        emit discarding();
        takeOut(id);
        pages_.erase(id);
        delete page;
        any = true;
    }
    if (any)
        tidy();
}

void PaneArea::followDocument() {
    discard([this](const PageId& id) { return !describePage(id, document_.workspace()); });
    for (QTabWidget* group : groups())
        for (int index = 0; index < group->count(); ++index)
            labelTab(*group, index);
}

void PaneArea::move(Place place) {
    const PageId id = current_;
    QTabWidget* from = currentGroup_;
    const std::vector<QTabWidget*> all = groups();
    // Into the group that is there, or else a new one.
    const auto isThere = [&](const QTabWidget* group) {
        return group != from && (group->parent() == from->parent()) == (place == Place::Beside);
    };
    const auto after = std::ranges::find(all, from);
    const auto next = std::find_if(after, all.end(), isThere);
    QTabWidget* to = next != all.end() ? *next : nullptr;
    if (to == nullptr && from->count() == 1)
        to = all.front() != from ? all.front() : nullptr;
    if (to == nullptr)
        to = addGroup(place);
    takeOut(id);
    addTab(*to, id);
    open(id);
    tidy();
}

void PaneArea::join() {
    QTabWidget* first = groups().front();
    const PageId shown = current_;
    for (const PageId& id : openPages())
        if (groupOf(id) != first) {
            takeOut(id);
            addTab(*first, id);
        }
    open(shown);
    tidy();
}

void PaneArea::step(int direction) {
    const std::vector<PageId> all = openPages();
    open(all[static_cast<std::size_t>((std::ranges::find(all, current_) - all.begin() + direction + std::ssize(all)) %
                                      std::ssize(all))]);
}

void PaneArea::setTabsShown(bool shown) {
    tabsShown_ = shown;
    for (const QTabWidget* group : groups()) {
        group->tabBar()->setVisible(shown);
        group->cornerWidget()->setVisible(shown);
    }
}

} // namespace rtulab::ui
