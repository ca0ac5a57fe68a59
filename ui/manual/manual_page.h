#pragma once

#include "ui/session/page.h"

#include <QString>
#include <QStringList>

class QLineEdit;
class QListWidget;
class QTextBrowser;
class QToolButton;
class QUrl;

namespace rtulab::ui {

/// The manual, which is built into the program.
class ManualPage final : public Page {
    Q_OBJECT

public:
    ManualPage();

    /// As in "troubleshooting.md#no-reply".
    void showSection(const QString& section);

private:
    void load(const QString& section);
    void follow(const QUrl& link);
    void find();

    QListWidget* chapters_;
    QTextBrowser* text_;
    QLineEdit* search_;
    QToolButton* back_;
    QString file_;
    QStringList history_;
};

} // namespace rtulab::ui
