#pragma once

#include "ui/session/context.h"
#include "ui/session/page_id.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/icons.h"

#include <QString>
#include <QWidget>
#include <functional>
#include <vector>

class QLabel;
class QToolButton;

namespace rtulab::ui {

class BusSession;

/// For the status bar: a chip for each bus, recording and log, and one for the problems. A click on one leads to it.
class StatusChips final : public QWidget {
    Q_OBJECT

public:
    explicit StatusChips(const Context& context);

    /// `counters` fill the room that the chips leave.
    void refresh(const QString& counters);

private:
    struct Chip {
        QString text;
        Icon icon;
        Tone tone;
        std::function<void()> open;
    };

    std::vector<Chip> collect() const;
    void openIfThere(const PageId& page) const;
    void addFileChips(BusSession& session, std::vector<Chip>& chips) const;

    Context context_;
    std::vector<Chip> chips_;
    std::vector<QToolButton*> buttons_;
    /// The chips from this one on have no room, and are in a menu.
    std::size_t shown_ = 0;
    QToolButton* more_;
    QLabel* counters_;
};

} // namespace rtulab::ui
