#include "ui/shell/workspace_tree.h"

#include "ui/session/bus_session.h"
#include "ui/session/health.h"
#include "ui/shell/page_info.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QColor>
#include <QContextMenuEvent>
#include <QFontMetrics>
#include <QKeyEvent>
#include <QMenu>
#include <QPainter>
#include <QPalette>
#include <QRect>
#include <QRectF>
#include <QResizeEvent>
#include <QScrollBar>
#include <QSize>
#include <QStyle>
#include <QStyledItemDelegate>
#include <QTreeWidgetItem>
#include <algorithm>
#include <set>
#include <utility>

namespace rtulab::ui {
namespace {

constexpr int kListedRole = Qt::UserRole;
constexpr int kHealthRole = Qt::UserRole + 1;
constexpr int kToneRole = Qt::UserRole + 2;
constexpr int kIconRole = Qt::UserRole + 3;
/// The port and its settings, on a second line.
constexpr int kDetailRole = Qt::UserRole + 4;

class TreeRowDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        return {1, option.fontMetrics.height() * (index.data(kDetailRole).isValid() ? 2 : 1) + 10};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QFontMetrics& metrics = option.fontMetrics;
        const QString health = index.data(kHealthRole).toString();
        const QColor tone = toneColour(static_cast<Tone>(index.data(kToneRole).toInt()));
        painter->save();
        if (option.state.testFlag(QStyle::State_HasFocus)) {
            painter->setPen(toneColour(Tone::Accent));
            painter->drawRect(option.rect.adjusted(0, 0, -1, -1));
        }
        QRect line(option.rect.left() + 24, option.rect.top() + 5, option.rect.width() - 32, metrics.height());
        drawIcon(*painter, QRectF(option.rect.left() + 3, line.top(), 16, line.height()),
                 static_cast<Icon>(index.data(kIconRole).toInt()), tone);
        const auto write = [&](const QRect& area, const QString& text, const QColor& colour, Qt::Alignment side,
                               Qt::TextElideMode elide = Qt::ElideRight) {
            painter->setPen(colour);
            painter->drawText(area, static_cast<int>(side) | Qt::TextSingleLine,
                              metrics.elidedText(text, elide, area.width()));
        };
        write(line.translated(0, line.height()), index.data(kDetailRole).toString(), toneColour(Tone::Muted),
              Qt::AlignLeft, Qt::ElideLeft);
        const int room = std::min(
            metrics.horizontalAdvance(health) + 2,
            std::max(line.width() * 2 / 5, line.width() - metrics.horizontalAdvance(index.data().toString()) - 10));
        write(line.adjusted(line.width() - room, 0, 0, 0), health, tone, Qt::AlignRight);
        write(line.adjusted(0, 0, -room - 4, 0), index.data().toString(), toneColour(Tone::Plain), Qt::AlignLeft);
        painter->restore();
    }
};

} // namespace

WorkspaceTree::WorkspaceTree(const Context& context) : context_(context) {
    setAccessibleName(tr("Workspace"));
    setHeaderHidden(true);
    setFrameShape(NoFrame);
    setIndentation(14);
    setExpandsOnDoubleClick(false);
    setItemDelegate(new TreeRowDelegate(this));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(120);
    viewport()->setBackgroundRole(QPalette::Window);
    // After a click, keys stay here: in the view's table, Space could write and Delete would remove a point.
    connect(this, &QTreeWidget::itemClicked, this, [this](const QTreeWidgetItem* item) {
        const bool isPage = pageOf(item).has_value();
        activate(item);
        if (isPage)
            setFocus();
    });
    const auto removal = [this]() -> std::optional<Command> {
        const PageKind kind = pageOf(currentItem()).value_or(PageId()).kind;
        return kind == PageKind::Bus                                     ? Command::RemoveBus
               : kind == PageKind::Device || kind == PageKind::Registers ? std::optional(Command::RemoveDevice)
                                                                         : std::nullopt;
    };
    offerIf(
        this, Command::Delete,
        [this, removal] {
            const Command command = *removal();
            activate(currentItem());
            context_.navigator.run(command);
        },
        [removal] { return removal().has_value(); });
}

std::optional<PageId> WorkspaceTree::pageOf(const QTreeWidgetItem* item) const {
    return item != nullptr && item->data(0, kListedRole).isValid()
               ? std::optional(listed_[item->data(0, kListedRole).toUInt()].first)
               : std::nullopt;
}

void WorkspaceTree::showPages(const std::vector<PageId>& captures, const PageId& current) {
    const Workspace& workspace = context_.document.workspace();
    std::vector<std::pair<PageId, QString>> pages;
    const auto list = [&](const PageId& page) { pages.emplace_back(page, describePage(page, workspace)->title); };
    list({});
    for (const Bus& bus : workspace.buses) {
        list({PageKind::Bus, bus.id});
        std::ranges::for_each(pagesOn(bus), list);
    }
    std::ranges::for_each(captures, list);
    list({PageKind::Trend});
    list({PageKind::Learn});
    if (pages != listed_) {
        std::set<PageId> collapsed;
        for (const auto& [page, item] : std::exchange(items_, {}))
            if (item->childCount() > 0 && !item->isExpanded())
                collapsed.insert(page);
        const int scrolled = verticalScrollBar()->value();
        clear();
        listed_ = std::move(pages);
        for (int index = 0; const auto& [page, title] : listed_) {
            if (page.kind == PageKind::Trend) {
                auto* adding = new QTreeWidgetItem(this, {tr("Add a bus…")});
                adding->setData(0, kIconRole, static_cast<int>(Icon::Add));
            }
            const PageId bus{PageKind::Bus, page.bus};
            QTreeWidgetItem* item = items_[page] =
                new QTreeWidgetItem(page.device != DeviceId{} ? items_.at(bus) : invisibleRootItem(), {title});
            item->setData(0, kListedRole, index++);
            item->setData(0, kIconRole, static_cast<int>(describePage(page, workspace)->icon));
            if (page.kind == PageKind::Bus)
                item->setData(0, kDetailRole, QString(""));
            item->setExpanded(!collapsed.contains(page));
        }
        doItemsLayout();
        verticalScrollBar()->setValue(scrolled);
    }
    const auto item = items_.find(items_.contains(current) ? current : PageId{PageKind::Bus, current.bus});
    if (std::exchange(marked_, current) != current || currentItem() == nullptr)
        setCurrentItem(item != items_.end() ? item->second : nullptr);
    showHealth();
}

void WorkspaceTree::showHealth() {
    for (QTreeWidgetItem* item = itemAt(20, 0); item != nullptr && visualItemRect(item).top() < viewport()->height();
         item = itemBelow(item)) {
        const PageId page = pageOf(item).value_or(PageId());
        const BusSession* session = context_.sessions.find(page.bus);
        if (session == nullptr)
            continue;
        const Health health =
            page.kind == PageKind::Bus ? healthOf(context_, *session) : healthOf(context_, *session, page.device);
        const PortConfig& config = session->config();
        const QString port = config.portName().empty()
                                 ? tr("no port")
                                 : qs(printable(config.portName()) +
                                      (isNetworked(config.endpoint) ? "" : " " + config.rules.line.text()));
        if (page.kind == PageKind::Bus)
            item->setData(0, kDetailRole, port);
        item->setData(
            0, kIconRole,
            static_cast<int>(health.state >= Health::State::Paused
                                 ? health.icon()
                                 : describePage(page, context_.document.workspace()).value_or(PageInfo()).icon));
        item->setData(0, kHealthRole, health.text);
        item->setData(0, kToneRole, static_cast<int>(health.tone()));
        item->setData(0, Qt::AccessibleDescriptionRole, health.text);
        item->setToolTip(0, plainTip(QString("%1\n%2\n%3").arg(item->text(0), port, health.text).trimmed()));
    }
}

void WorkspaceTree::drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const QTreeWidgetItem* item = itemFromIndex(index);
    QStyleOptionViewItem cell = option;
    cell.rect = visualRect(index);
    cell.state.setFlag(QStyle::State_HasFocus, hasFocus() && item == currentItem());
    if (item->isSelected())
        painter->fillRect(option.rect, blend(palette().color(QPalette::Window), toneColour(Tone::Accent), 0.16F));
    if (item->childCount() > 0)
        drawIcon(*painter, QRectF(cell.rect.left() - 14, cell.rect.top() + 5, 15, fontMetrics().height()),
                 item->isExpanded() ? Icon::Down : Icon::Right, toneColour(Tone::Muted));
    itemDelegate()->paint(painter, cell, index);
}

void WorkspaceTree::activate(const QTreeWidgetItem* item) {
    if (const auto page = pageOf(item))
        context_.navigator.open(*page);
    else if (item != nullptr)
        popUp({Command::AddMaster, Command::AddSlave, Command::AddMonitor}, visualItemRect(item).bottomLeft());
}

void WorkspaceTree::popUp(const std::vector<Command>& commands, const QPoint& at) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    context_.navigator.addCommandsTo(*menu, commands);
    menu->popup(viewport()->mapToGlobal(at));
}

void WorkspaceTree::contextMenuEvent(QContextMenuEvent* event) {
    const bool byMouse = event->reason() == QContextMenuEvent::Mouse;
    const QTreeWidgetItem* item = byMouse ? itemAt(event->pos()) : currentItem();
    const auto page = pageOf(item);
    const QPoint at = byMouse ? event->pos() : visualItemRect(item).bottomLeft();
    if (!page)
        return popUp({Command::AddMaster, Command::AddSlave, Command::AddMonitor}, at);
    context_.navigator.open(*page);
    using enum Command;
    popUp(page->kind == PageKind::Bus ? std::vector{Connect, Command::LineSettings, ImportMap, AddDevice,
                                                    NewRegisterView, RenameBus, RemoveBus, MoveBeside}
          : page->device != DeviceId{}
              ? std::vector{Poll, DeviceSettings, DeviceEnabled, CloneToEmulate, CloneToPoll, RemoveDevice, MoveBeside}
              : std::vector{MoveBeside, MoveBelow, CloseView},
          at);
}

void WorkspaceTree::keyPressEvent(QKeyEvent* event) {
    event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter ? activate(currentItem())
                                                                    : QTreeWidget::keyPressEvent(event);
}

void WorkspaceTree::resizeEvent(QResizeEvent* event) {
    QTreeWidget::resizeEvent(event);
    showHealth();
}

} // namespace rtulab::ui
