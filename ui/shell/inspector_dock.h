#pragma once

#include <QPointer>
#include <QWidget>

class QLabel;

namespace rtulab::ui {

/// The place at the right for one panel at a time. It only borrows them; see tieToOwner().
class InspectorDock final : public QWidget {
public:
    InspectorDock();

    /// Null leaves a hint.
    void setPanel(QWidget* panel);
    QWidget* panel() const { return panel_; }

private:
    QLabel* hint_;
    QPointer<QWidget> panel_;
};

} // namespace rtulab::ui
