#pragma once

#include "ui/session/context.h"
#include "ui/session/preferences.h"

#include <QObject>
#include <QWidget>
#include <functional>
#include <string>

namespace rtulab {
class Document;
}

namespace rtulab::ui {

/// New, Open and Save, with the dialogs and questions that they need. It also keeps the window's title.
class FileActions final : public QObject {
    Q_OBJECT
public:
    FileActions(QWidget& window, const Context& context);

    void open(const std::string& path);
    void recover(const std::string& recoveryFile);
    /// Goes on at once if nothing is being logged or is unsaved; otherwise asks, and goes on unless the user cancels or
    /// saving fails.
    void confirmLeaving(const std::function<void()>& proceed);

signals:
    /// The workspace is about to be replaced or closed.
    void leaving();

private:
    void save(bool askForPath, const std::function<void()>& saved);
    void confirmUnsavedChanges(const std::function<void()>& proceed);
    void showTitle();

    QWidget& window_;
    Document& document_;
    Context context_;
    Preferences preferences_;
};

} // namespace rtulab::ui
