#include "ui/widgets/controls.h"

#include "core/base/text.h"

#include <QApplication>
#include <QFontDatabase>
#include <QMenu>
#include <QMessageBox>
#include <QObject>
#include <QPalette>

namespace rtulab::ui {
namespace {

/// The style makes every button at least 80 pixels wide, which a small screen cannot spare.
QPushButton* narrowableButton(const QString& text, int spareCharacters) {
    auto* made = new QPushButton(text);
    if (!text.isEmpty())
        made->setMinimumWidth(made->fontMetrics().horizontalAdvance(text + QString(spareCharacters, '0')));
    return made;
}

} // namespace

QString paragraphs(const std::vector<std::string>& sentences) {
    return qs(joined(sentences, "\n"));
}

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : Qt::convertFromPlainText(text, Qt::WhiteSpaceNormal);
}

QFont fixedFont() {
    // Only the family is set, so that a widget takes its size from the one around it.
    QFont font;
    font.setFamilies({QFontDatabase::systemFont(QFontDatabase::FixedFont).family()});
    font.setStyleHint(QFont::Monospace);
    return font;
}

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    return label;
}

QLabel* wrappingLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setMinimumWidth(1);
    return label;
}

QLabel* heading(const QString& text) {
    QLabel* label = plainLabel(text);
    QFont bold;
    bold.setBold(true);
    label->setFont(bold);
    return label;
}

QLineEdit* lineEdit(const QString& name, const QString& text, int characters) {
    QLineEdit* edit = named(new QLineEdit(text), name);
    if (characters > 0)
        edit->setFixedWidth(edit->fontMetrics().horizontalAdvance('0') * characters + 14);
    return edit;
}

QComboBox* comboBox(const QString& name, const QStringList& items) {
    QComboBox* box = named(new QComboBox, name);
    box->addItems(items);
    box->setMaxVisibleItems(24);
    return box;
}

QPushButton* button(const QString& text, const std::function<void()>& clicked) {
    QPushButton* made = narrowableButton(text, 2);
    made->setAutoDefault(false);
    QObject::connect(made, &QPushButton::clicked, made, clicked);
    return made;
}

QPushButton* toggleButton(const QString& text, const std::function<void(bool)>& toggled) {
    QPushButton* made = narrowableButton(text, 4);
    made->setCheckable(true);
    QObject::connect(made, &QPushButton::toggled, made, toggled);
    return made;
}

QPushButton* menuButton(const QString& text) {
    QPushButton* made = narrowableButton(text, 5);
    made->setMenu(new QMenu(made));
    return made;
}

void setAccent(QWidget* button, bool accented) {
    button->setProperty("accent", accented);
    button->update();
}

bool hasAccent(const QWidget* button) {
    return button != nullptr && button->isEnabled() && button->property("accent").toBool();
}

QToolButton* toolButton(Icon icon, const QString& text) {
    auto* made = new QToolButton;
    made->setText(text);
    made->setIcon(iconOf(icon));
    made->setIconSize({18, 18});
    made->setToolButtonStyle(icon == Icon::None ? Qt::ToolButtonTextOnly : Qt::ToolButtonTextBesideIcon);
    made->setAutoRaise(true);
    made->setFocusPolicy(Qt::StrongFocus);
    return made;
}

QToolButton* iconButton(Icon icon, const QString& name, const std::function<void()>& clicked) {
    QToolButton* made = toolButton(icon, name);
    made->setToolButtonStyle(Qt::ToolButtonIconOnly);
    made->setToolTip(name);
    QObject::connect(made, &QToolButton::clicked, made, clicked);
    return made;
}

QToolButton* toolMenu(Icon icon, const QString& text, const std::function<void(QMenu&)>& fill) {
    QToolButton* made = toolButton(icon, text);
    auto* menu = new QMenu(made);
    made->setMenu(menu);
    made->setToolTip(text);
    made->setPopupMode(QToolButton::InstantPopup);
    QObject::connect(menu, &QMenu::aboutToShow, made, [menu, fill] {
        menu->clear();
        fill(*menu);
    });
    return made;
}

QString literal(std::string_view text) {
    return qs(printable(text)).replace('&', "&&");
}

QLabel* mutedLabel(const QString& text) {
    QLabel* label = wrappingLabel(text);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

void askToSaveFirst(QWidget* parent, const QString& title, const QString& question, const std::function<void()>& save,
                    const std::function<void()>& discard) {
    auto* box = new QMessageBox(QMessageBox::Question, title, question,
                                QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->button(QMessageBox::Discard)->setText(QMessageBox::tr("Discard"));
    box->setDefaultButton(QMessageBox::Save);
    QObject::connect(box, &QMessageBox::finished, parent, [save, discard](int answer) {
        if (answer == QMessageBox::Save)
            save();
        else if (answer == QMessageBox::Discard)
            discard();
    });
    box->open();
}

void tell(QWidget* parent, const QString& text) {
    auto* box = new QMessageBox(QMessageBox::Information, QApplication::applicationDisplayName(), text, QMessageBox::Ok,
                                parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

void confirm(QWidget* parent, const QString& question, const QString& action, const std::function<void()>& confirmed) {
    auto* box = new QMessageBox(QMessageBox::Warning, action, question, QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(box->addButton(action, QMessageBox::AcceptRole), &QPushButton::clicked, parent, confirmed);
    box->setDefaultButton(QMessageBox::Cancel);
    box->open();
}

} // namespace rtulab::ui
