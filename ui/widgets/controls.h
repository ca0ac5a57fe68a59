#pragma once

#include "ui/widgets/icons.h"

#include <QComboBox>
#include <QFont>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QString>
#include <QStringList>
#include <QToolButton>
#include <QWidget>
#include <functional>
#include <string>
#include <vector>

class QMenu;

namespace rtulab::ui {

inline QString qs(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

QString paragraphs(const std::vector<std::string>& sentences);
/// Qt would read markup in a tooltip; this one wraps and shows it literally.
QString plainTip(const QString& text);
QFont fixedFont();

template <class Widget>
Widget* named(Widget* widget, const QString& accessibleName) {
    widget->setAccessibleName(accessibleName);
    return widget;
}

QLabel* plainLabel(const QString& text = {});
QLabel* wrappingLabel(const QString& text = {});
QLabel* heading(const QString& text);
/// `characters` fixes the width; 0 lets it grow.
QLineEdit* lineEdit(const QString& name, const QString& text = {}, int characters = 0);
QComboBox* comboBox(const QString& name, const QStringList& items);
/// Offers an enum's values in order.
template <class Enum>
QComboBox* choiceBox(const QString& name, const QStringList& items, Enum current) {
    QComboBox* box = comboBox(name, items);
    box->setCurrentIndex(static_cast<int>(current));
    return box;
}

template <class Enum>
Enum chosen(const QComboBox* box) {
    return static_cast<Enum>(box->currentIndex());
}

QPushButton* button(const QString& text, const std::function<void()>& clicked);
QPushButton* toggleButton(const QString& text, const std::function<void(bool)>& toggled);
/// A button that opens a menu; add to `menu()`.
QPushButton* menuButton(const QString& text);

/// Marks the one main action of a view.
void setAccent(QWidget* button, bool accented = true);
bool hasAccent(const QWidget* button);
/// A flat button with only an icon; its name is its tooltip.
QToolButton* iconButton(Icon icon, const QString& name, const std::function<void()>& clicked);
/// A flat button with an icon beside its text.
QToolButton* toolButton(Icon icon, const QString& text);
/// The same, with a menu that `fill` makes anew each time that it opens.
QToolButton* toolMenu(Icon icon, const QString& text, const std::function<void(QMenu&)>& fill);
/// A user's text for a menu, a tab or a button, where & would mark a key.
QString literal(std::string_view text);
QLabel* mutedLabel(const QString& text = {});

/// Offers Save, which is the default, Discard and Cancel.
void askToSaveFirst(QWidget* parent, const QString& title, const QString& question, const std::function<void()>& save,
                    const std::function<void()>& discard);
/// Says why something that the user asked for was not done.
void tell(QWidget* parent, const QString& text);
/// Asks before something that cannot be undone. Cancel is the default.
void confirm(QWidget* parent, const QString& question, const QString& action, const std::function<void()>& confirmed);

} // namespace rtulab::ui
