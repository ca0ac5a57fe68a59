#pragma once

#include "ui/session/context.h"
#include "ui/session/page_id.h"
#include "ui/shell/bottom_panel.h"
#include "ui/shell/workspace_tree.h"

#include <QJsonObject>
#include <QPointer>
#include <QTimer>
#include <QWidget>
#include <map>
#include <vector>

class QSplitter;
class QStackedWidget;

namespace rtulab::ui {

class BusSession;
class ConnectionBar;
class InspectorDock;
class MessageLine;
class PaneArea;

/// Lays out all that is inside the window: the connection bar, the tree, the views, the bottom panel and the inspector.
/// It keeps them in step with the current view.
class WindowFrame final : public QWidget {
    Q_OBJECT

public:
    WindowFrame(const Context& context, QWidget* banner, MessageLine* message);
    ~WindowFrame() override;

    PaneArea& panes() const { return *panes_; }
    /// That of the current view, or else of the latest one that had any. Null if there is none.
    BusSession* currentBus() const { return context_.sessions.find(bus_); }
    /// The widgets that may offer a command, nearest first.
    std::vector<const QWidget*> commandTargets() const;
    void offerCommands(QWidget* owner);
    void inspect(QWidget* panel, Navigator::Reveal reveal);
    /// Leaves only the views.
    void setPresenting(bool presenting);
    void showHealth() { tree_->showHealth(); }

    QJsonObject saveLayout() const;
    /// What is not stored stays as it is. False if it opens no view.
    bool restoreLayout(const QJsonObject& layout);

signals:
    void pageChanged();

private:
    void followCurrent();
    void followDocument();
    void followFocus(QWidget* widget);
    void removeBus(const BusSession& session);
    void showBus();
    void showTree();
    void showPanels();
    void showBottom(BottomPanel::Tab tab);
    void focusNextArea();

    Context context_;
    QStackedWidget* bars_;
    std::map<BusId, ConnectionBar*> barOf_;
    QWidget* top_;
    WorkspaceTree* tree_;
    PaneArea* panes_;
    BottomPanel* bottom_;
    InspectorDock* inspector_;
    QSplitter* besideTree_;
    QSplitter* aboveBottom_;
    QSplitter* besideInspector_;
    BusId bus_{};
    PageId page_;
    /// The menus take the focus while they are open, and commands are for the widget that had it.
    QPointer<QWidget> focus_;
    bool wantsTree_ = true;
    bool wantsInspector_ = true;
    /// The user has asked for the bottom panel beside a view that has no use for it.
    bool forcesBottom_ = false;
    bool presenting_ = false;
    bool removing_ = false;
    int unfoldedHeight_ = 210;
    std::size_t tracks_ = 0;
    QTimer trendTimer_;
};

} // namespace rtulab::ui
