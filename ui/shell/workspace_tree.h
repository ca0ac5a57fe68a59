#pragma once

#include "ui/session/context.h"
#include "ui/session/page_id.h"
#include "ui/widgets/command_table.h"

#include <QModelIndex>
#include <QPoint>
#include <QString>
#include <QStyleOptionViewItem>
#include <QTreeWidget>
#include <map>
#include <optional>
#include <vector>

class QContextMenuEvent;
class QKeyEvent;
class QPainter;
class QResizeEvent;
class QTreeWidgetItem;

namespace rtulab::ui {

/// The buses and their devices, each with its health, between Home and the other views.
class WorkspaceTree final : public QTreeWidget {
    Q_OBJECT

public:
    explicit WorkspaceTree(const Context& context);

    /// Follows the workspace and the open captures, and marks the current view.
    void showPages(const std::vector<PageId>& captures, const PageId& current);
    /// Of the rows in view.
    void showHealth();

protected:
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    std::optional<PageId> pageOf(const QTreeWidgetItem* item) const;
    void activate(const QTreeWidgetItem* item);
    void popUp(const std::vector<Command>& commands, const QPoint& at);

    Context context_;
    /// In the order of the rows, with their titles.
    std::vector<std::pair<PageId, QString>> listed_;
    std::map<PageId, QTreeWidgetItem*> items_;
    PageId marked_;
};

} // namespace rtulab::ui
