#pragma once

#include "ui/widgets/layouts.h"

#include <QSize>
#include <QWidget>
#include <vector>

class QEvent;
class QToolButton;

namespace rtulab::ui {

/// A view's row of buttons. Where it is narrow they lose their words, the last one first, so its height never changes.
class ToolRow final : public QWidget {
public:
    explicit ToolRow(const std::vector<LayoutItem>& items);

    QSize minimumSizeHint() const override;

protected:
    bool event(QEvent* event) override;

private:
    void fit();
    /// How much narrower the row would be if those that still have their words lost them.
    int widthOfWords() const;

    std::vector<QToolButton*> buttons_;
};

} // namespace rtulab::ui
