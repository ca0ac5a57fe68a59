#pragma once

#include <QBoxLayout>

#include <variant>

namespace rtulab::ui {

struct Stretch {};
/// A text becomes a label for the control after it.
using LayoutItem = std::variant<QWidget*, QLayout*, QString, Stretch>;
QHBoxLayout* row(const std::vector<LayoutItem>& items);
QVBoxLayout* column(const std::vector<LayoutItem>& items);
QWidget* widgetOf(QLayout* layout);
/// With the margin that a tab's or a page's content has.
QLayout* padded(QLayout* layout);

/// For a control that is added late, which the Tab key would otherwise reach last.
void tabBefore(QWidget* control, QWidget* next);

} // namespace rtulab::ui
