#include "ui/widgets/function_box.h"

#include "core/protocol/function_table.h"

#include <QAbstractItemView>
#include <QKeyEvent>

namespace rtulab::ui {
namespace {

/// Longer than Qt's 400 ms, after which the 6 of a slowly typed 16 would choose another function.
constexpr int kTypingPauseMs = 1500;

} // namespace

FunctionBox::FunctionBox(const QString& name) {
    setAccessibleName(name);
    setMaxVisibleItems(24);
    view()->installEventFilter(this);
}

void FunctionBox::keyPressEvent(QKeyEvent* event) {
    if (!search(*event))
        QComboBox::keyPressEvent(event);
}

bool FunctionBox::eventFilter(QObject* watched, QEvent* event) {
    return (event->type() == QEvent::KeyPress && search(*static_cast<QKeyEvent*>(event))) ||
           QComboBox::eventFilter(watched, event);
}

bool FunctionBox::search(const QKeyEvent& key) {
    if (key.key() == Qt::Key_Shift)
        return false;
    if (!sinceLastKey_.isValid() || sinceLastKey_.hasExpired(kTypingPauseMs))
        typed_.clear();
    const QString text = key.text();
    if (text.isEmpty() || !text[0].isPrint() || (text == " " && typed_.isEmpty()) ||
        key.modifiers().testFlag(Qt::AltModifier)) {
        typed_.clear();
        return false;
    }
    sinceLastKey_.start();
    typed_ += text;
    // A new code may follow the last one without a pause.
    if (findTyped() < 0 && text[0].isDigit() && typed_.size() > 2 && !typed_.contains('x'))
        typed_ = text;
    const int found = findTyped();
    if (found >= 0 && view()->isVisible()) {
        view()->setCurrentIndex(model()->index(found, 0));
    } else if (found >= 0 && found != currentIndex()) {
        setCurrentIndex(found);
        emit activated(found);
    }
    return true;
}

int FunctionBox::findTyped() const {
    const auto code = parseFunctionCode(typed_.toStdString());
    for (int index = 0; index < count(); ++index) {
        const QString item = itemText(index);
        if (code && typed_[0].isDigit() ? item.startsWith(QString::fromStdString(functionCodeText(*code)))
                                        : item.section(") ", -1).startsWith(typed_, Qt::CaseInsensitive))
            return index;
    }
    return -1;
}

} // namespace rtulab::ui
