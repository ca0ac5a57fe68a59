#pragma once

#include <QScrollArea>

namespace rtulab::ui {

/// Gives its content all the room that it has, and scrolls only where that is less than the content's minimum, as on a
/// small screen at a large scale. QScrollArea alone would scroll as soon as wrapped labels would like more room.
class OverflowArea final : public QScrollArea {
public:
    explicit OverflowArea(QWidget* content);

protected:
    bool viewportEvent(QEvent* event) override;
};

} // namespace rtulab::ui
