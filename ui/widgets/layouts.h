#pragma once

#include <QBoxLayout>
#include <QString>
#include <QWidget>
#include <variant>
#include <vector>

class QHBoxLayout;
class QLayout;
class QVBoxLayout;

namespace rtulab::ui {

struct Stretch {};
/// A text becomes a label for the control after it.
using LayoutItem = std::variant<QWidget*, QLayout*, QString, Stretch>;
QHBoxLayout* row(const std::vector<LayoutItem>& items);
QVBoxLayout* column(const std::vector<LayoutItem>& items);
QWidget* widgetOf(QLayout* layout);
/// With the margin that a tab's or a page's content has.
QLayout* padded(QLayout* layout);

/// A column of a view's bars and tables, which touch.
QVBoxLayout* stack(const std::vector<LayoutItem>& items);
/// A row that wraps where it is too narrow.
QWidget* wrappingRow(const std::vector<LayoutItem>& items);

/// Where the focus goes when the container is opened. A focus proxy would make the Tab key skip all before the target.
void setStartFocus(QWidget* container, QWidget* target);
/// The widget itself if it has none.
QWidget* startFocusOf(QWidget* container);

} // namespace rtulab::ui
