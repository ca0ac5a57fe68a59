#pragma once

#include <QString>
#include <QWidget>

class QLayout;

namespace rtulab::ui {

/// A view in a tab. It lasts, open or closed, until what it shows is removed.
class Page : public QWidget {
public:
    /// What the inspector should hold while this is the current view; null for the latest frame.
    virtual QWidget* inspector() { return nullptr; }

    /// What would be lost with it, as a sentence; empty if nothing.
    virtual QString unsavedWork() const { return {}; }
    virtual void setPresenting(bool /*presenting*/) {}

protected:
    /// The content scrolls where its pane is too small for it.
    void setContent(QLayout* content);
};

/// For a panel that the inspector borrows: it goes when its owner does.
void tieToOwner(QWidget* panel, QWidget* owner);

} // namespace rtulab::ui
