#pragma once

#include "core/base/result.h"
#include "ui/widgets/colours.h"

#include <QLabel>
#include <QString>
#include <QWidget>

class QPaintEvent;
class QResizeEvent;

namespace rtulab {
class Error;
}

namespace rtulab::ui {

/// Says in place what went wrong and what to try. It takes no room while it has nothing to say.
class MessageLine final : public QLabel {
public:
    MessageLine();

    void say(Tone tone, const QString& text);
    void say(const Error& error);
    /// Adds a button that dismisses it.
    void makeClosable();
    Tone tone() const { return tone_; }
    void dismiss() { say(Tone::Plain, {}); }

    /// Shows the result's error, or else nothing; true if there is none.
    template <class T>
    bool accepts(const Result<T>& result) {
        result ? dismiss() : say(result.error());
        return result.has_value();
    }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    Tone tone_ = Tone::Plain;
    QWidget* close_ = nullptr;
};

} // namespace rtulab::ui
