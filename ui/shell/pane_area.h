#pragma once

#include "ui/session/page_id.h"

#include <QJsonArray>
#include <QPointer>
#include <QSplitter>
#include <QString>
#include <QTabWidget>
#include <QWidget>
#include <functional>
#include <map>
#include <vector>

namespace rtulab {
class Document;
}

namespace rtulab::ui {

class Page;

/// The open views, in groups of tabs. Groups stand side by side in rows, and rows above one another.
///
/// A view is made when first shown. Closing its tab keeps it, apart from a capture; it goes with what it shows.
class PaneArea final : public QSplitter {
    Q_OBJECT

public:
    enum class Place { Here, Beside, Below };
    using MakePage = std::function<Page*(const PageId&)>;

    PaneArea(const Document& document, MakePage make);

    /// One that is open stays where it is.
    Page& open(const PageId& id, Place place = Place::Here);
    /// Brings it into view below the others, and leaves the current view and the focus alone.
    void reveal(const PageId& id);
    /// Home while nothing is open.
    const PageId& current() const { return current_; }
    Page* currentPage() const;
    std::vector<PageId> visiblePages() const;
    std::vector<PageId> openPages() const;
    /// Of the first view that has any.
    QString unsavedWork() const;
    /// Deletes the views that match.
    void discard(const std::function<bool(const PageId&)>& matches);
    /// Renames the tabs, and deletes the views of what has been removed.
    void followDocument();
    void offerCommands(QWidget* owner);
    void setTabsShown(bool shown);
    /// The view that holds this widget becomes the current one.
    void followFocus(const QWidget* widget);
    QJsonArray saveLayout() const;
    /// False if that opens nothing.
    bool restoreLayout(const QJsonArray& rows);

signals:
    void currentChanged();
    /// Just before a view is deleted.
    void discarding();

private:
    std::vector<QTabWidget*> groups() const;
    QTabWidget* groupOf(const PageId& id) const;
    QTabWidget* addGroup(Place place);
    QTabWidget* makeGroup();
    Page& addTab(QTabWidget& group, const PageId& id);
    const PageId& idOf(const QWidget* page) const;
    void labelTab(QTabWidget& group, int index) const;
    void takeOut(const PageId& id);
    void close(const PageId& id);
    void move(Place place);
    void join();
    void step(int direction);
    void setCurrent(const PageId& id);
    /// After tabs have gone: removes empty groups, and chooses another current view if need be.
    void tidy();

    const Document& document_;
    MakePage make_;
    /// Holds the views whose tabs are closed.
    QWidget* closed_;
    std::map<PageId, Page*> pages_;
    PageId current_;
    QPointer<QTabWidget> currentGroup_;
    bool tabsShown_ = true;
    bool arranging_ = false;
};

} // namespace rtulab::ui
