// How a PaneArea stores and restores where its views stand.
#include "ui/shell/pane_area.h"

#include "core/runtime/document.h"
#include "ui/session/page.h"
#include "ui/shell/page_info.h"
#include "ui/widgets/layouts.h"

#include <QJsonObject>
#include <QJsonValue>
#include <QList>
#include <QScopedValueRollback>
#include <optional>

namespace rtulab::ui {

QJsonArray PaneArea::saveLayout() const {
    QJsonArray rows;
    for (int index = 0; index < count(); ++index) {
        const auto* row = static_cast<QSplitter*>(widget(index));
        QJsonArray stored;
        for (int place = 0; place < row->count(); ++place) {
            const auto* group = static_cast<QTabWidget*>(row->widget(place));
            QJsonArray tabs;
            for (int tab = 0; tab < group->count(); ++tab)
                tabs << storedPage(idOf(group->widget(tab)), document_.workspace());
            stored << QJsonObject{{"tabs", tabs}, {"shown", tabs[group->currentIndex()]}, {"width", group->width()}};
        }
        rows << QJsonObject{{"groups", stored}, {"height", row->height()}};
    }
    return rows;
}

bool PaneArea::restoreLayout(const QJsonArray& rows) {
    const auto restored = [this](const QJsonValue& text) {
        return restoredPage(text.toString(), document_.workspace());
    };
    const std::vector<PageId> before = openPages();
    QList<int> heights;
    std::optional<PageId> first;
    for (const PageId& id : before)
        takeOut(id);
    for (const auto& row : rows) {
        QList<int> widths;
        currentGroup_ = nullptr;
        for (const auto& stored : row.toObject()["groups"].toArray()) {
            QTabWidget* group = nullptr;
            for (const auto& tab : stored.toObject()["tabs"].toArray())
                if (const auto id = restored(tab); id && groupOf(*id) == nullptr)
                    addTab(*(group = group != nullptr ? group : addGroup(Place::Beside)), *id);
            if (group == nullptr)
                continue;
            const QScopedValueRollback arranging(arranging_, true);
            if (const auto shown = restored(stored.toObject()["shown"]); shown && groupOf(*shown) == group)
                group->setCurrentWidget(pages_[*shown]);
            first = first.value_or(idOf(group->currentWidget()));
            currentGroup_ = group;
            widths << std::max(stored.toObject()["width"].toInt(), 1);
        }
        if (widths.isEmpty())
            continue;
        static_cast<QSplitter*>(currentGroup_->parentWidget())->setSizes(widths);
        heights << std::max(row.toObject()["height"].toInt(), 1);
    }
    for (const PageId& id : before)
        if (id.kind == PageKind::Capture)
            addTab(first ? *groupOf(*first) : *groups().front(), id);
    currentGroup_ = nullptr;
    current_ = first.value_or(PageId());
    tidy();
    setSizes(heights);
    startFocusOf(currentPage())->setFocus();
    return first.has_value();
}

} // namespace rtulab::ui
