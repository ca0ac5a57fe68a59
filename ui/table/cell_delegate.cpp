#include "ui/table/cell_delegate.h"

#include "ui/table/table_model.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QAbstractItemModel>
#include <QAbstractItemView>
#include <QApplication>
#include <QColor>
#include <QEvent>
#include <QFont>
#include <QFontMetrics>
#include <QFontMetricsF>
#include <QHelpEvent>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPainter>
#include <QPalette>
#include <QPen>
#include <QPolygonF>
#include <QRectF>
#include <QStyle>
#include <QToolTip>
#include <algorithm>
#include <utility>

namespace rtulab::ui {
namespace {

using CellKind = CellView::Kind;

constexpr int kCellPadding = 6;
constexpr int kIconRoom = 20;
constexpr int kSwitchWidth = 28;

QFont fontOf(const CellView& view, const QFont& usual) {
    static const QFont fixed = fixedFont();
    QFont font = view.fixedWidth ? fixed : usual;
    font.setPointSizeF(usual.pointSizeF());
    return font;
}

/// The room that the cell's controls and icons take before its text, and after it.
std::pair<int, int> marginsOf(const CellView& view) {
    return {kCellPadding + (view.checked ? kIconRoom : 0) + (view.icon != Icon::None ? kIconRoom : 0) +
                (view.kind == CellKind::Button ? kCellPadding : 0),
            kCellPadding + (view.kind == CellKind::Switch   ? kSwitchWidth + kCellPadding
                            : !view.choices.isEmpty()       ? 14
                            : view.kind == CellKind::Button ? kCellPadding
                                                            : 0)};
}

void paintRounded(QPainter& painter, const QRectF& area, qreal radius, const QColor& fill, const QColor& outline) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(outline);
    painter.setBrush(fill);
    painter.drawRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
}

void paintSwitch(QPainter& painter, const CellView& view, const QRectF& area) {
    const bool on = view.position > 0.0;
    const QColor colour = toneColour(on && view.tone == Tone::Plain ? Tone::Accent : Tone::Muted);
    paintRounded(painter, area, area.height() / 2, on ? colour : Qt::transparent, colour);
    const qreal side = area.height() - 4;
    const QColor knob = on ? QApplication::palette().color(QPalette::Base) : colour;
    if (view.position)
        paintRounded(painter, {on ? area.right() - side - 2 : area.left() + 2, area.top() + 2, side, side}, side / 2,
                     knob, knob);
}

void paintSlider(QPainter& painter, const CellView& view, const QRectF& area) {
    const qreal x = area.left() + area.width() * std::clamp(view.position.value_or(0), 0.0, 1.0);
    const QColor accent = toneColour(Tone::Accent);
    painter.fillRect(QRectF(area.left(), area.center().y() - 1, area.width(), 2), outlineColour());
    painter.fillRect(QRectF(area.left(), area.center().y() - 1, x - area.left(), 2), accent);
    paintRounded(painter, {x - 6, area.center().y() - 6, 12, 12}, 6, accent, accent);
}

void paintControl(QPainter& painter, const CellView& view, const QStyleOptionViewItem& option) {
    const QRect control = CellDelegate::controlOf(view, option.rect, option.font);
    const QColor accent = toneColour(Tone::Accent);
    if (view.kind == CellKind::Field)
        paintRounded(painter, option.rect.adjusted(2, 2, -2, -2), 3, Qt::transparent, outlineColour());
    if (view.checked) {
        const QRectF box(control.left() + kCellPadding, control.center().y() - 6, 14, 14);
        paintRounded(painter, box, 2, *view.checked ? accent : Qt::transparent,
                     *view.checked ? accent : toneColour(Tone::Muted));
        painter.setPen(QPen(option.palette.color(QPalette::Base), 1.8));
        if (*view.checked)
            painter.drawPolyline(QPolygonF{{3.2, 7.2}, {6, 10}, {10.8, 4.2}}.translated(box.topLeft()));
    } else if (view.kind == CellKind::Switch) {
        paintSwitch(painter, view, control);
    } else if (view.kind == CellKind::Slider) {
        paintSlider(painter, view, control);
    } else if (view.kind == CellKind::Button) {
        paintRounded(painter, control, 3, tint(accent), accent);
    } else if (!view.choices.isEmpty() &&
               (view.kind == CellKind::Field || option.state.testFlag(QStyle::State_Selected))) {
        drawIcon(painter, control.adjusted(2, 0, -3, 0), Icon::Down, toneColour(Tone::Muted));
    }
}

void paintHexBytes(QPainter& painter, const CellView& view, const QRectF& area) {
    const qreal step = QFontMetricsF(painter.font()).horizontalAdvance("00 ");
    const auto room = static_cast<std::size_t>(std::max((area.width() + step / 3) / step, 1.0));
    const std::size_t shown = view.roles.size() > room ? room - 1 : view.roles.size();
    const auto draw = [&](std::size_t at, FieldRole role, const QString& text) {
        painter.setPen(roleColour(role));
        painter.drawText(area.adjusted(step * static_cast<qreal>(at), 0, step, 0), Qt::AlignVCenter, text);
    };
    for (std::size_t start = 0, end = 0; start < shown; start = end) {
        while (end < shown && view.roles[end] == view.roles[start])
            ++end;
        draw(start, view.roles[start],
             view.text.mid(3 * static_cast<qsizetype>(start), 3 * static_cast<qsizetype>(end - start)));
    }
    if (shown < view.roles.size())
        draw(shown, FieldRole::Stray, "…");
}

QColor backgroundOf(const CellView& view, const QStyleOptionViewItem& option, bool inCurrentRow) {
    QColor colour = option.palette.color(
        option.features.testFlag(QStyleOptionViewItem::Alternate) ? QPalette::AlternateBase : QPalette::Base);
    if (view.light != CellView::Light::None)
        colour =
            blend(colour,
                  view.light == CellView::Light::Written ? roleColour(FieldRole::Function) : toneColour(Tone::Warning),
                  view.light == CellView::Light::Written ? 0.3F : 0.1F);
    return blend(colour, toneColour(Tone::Accent),
                 option.state.testFlag(QStyle::State_Selected) ? 0.2F
                 : inCurrentRow                                ? 0.06F
                                                               : 0);
}

} // namespace

QRect CellDelegate::controlOf(const CellView& view, const QRect& cell, const QFont& font) {
    if (view.checked)
        return {cell.left(), cell.top(), kCellPadding + kIconRoom, cell.height()};
    switch (view.kind) {
    case CellKind::Switch:
        return {cell.right() - kCellPadding - kSwitchWidth + 1, cell.center().y() - 7, kSwitchWidth, 16};
    case CellKind::Slider:
        return cell.adjusted(12, 0, -12, 0);
    case CellKind::Button:
        return {cell.left() + 2, cell.top() + 1, std::min(widthOf(view, font), cell.width()) - 4, cell.height() - 2};
    default:
        return view.choices.isEmpty() ? QRect() : QRect(cell.right() - 19, cell.top(), 20, cell.height());
    }
}

int CellDelegate::widthOf(const CellView& view, const QFont& font) {
    const auto [before, after] = marginsOf(view);
    return before + QFontMetrics(fontOf(view, font)).horizontalAdvance(view.text) + after + 2;
}

void CellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const auto& model = static_cast<const TableModel&>(*index.model());
    const CellView& view = model.viewOf(index);
    const auto* table = static_cast<const QAbstractItemView*>(option.widget);
    painter->save();
    painter->fillRect(option.rect, backgroundOf(view, option,
                                                table->currentIndex().row() == index.row() &&
                                                    table->selectionModel()->hasSelection() && !model.hasSpans()));
    paintControl(*painter, view, option);
    const auto [before, after] = marginsOf(view);
    const QRect area = option.rect.adjusted(before, 0, -after, 0);
    const QColor colour = view.colour.value_or(toneColour(view.kind == CellKind::Button ? Tone::Accent : view.tone));
    if (view.icon != Icon::None)
        drawIcon(*painter, QRectF(area.left() - kIconRoom, area.top(), 16, area.height()), view.icon, colour);
    painter->setFont(fontOf(view, option.font));
    painter->setPen(colour);
    if (!view.roles.empty()) {
        paintHexBytes(*painter, view, area);
    } else if (!view.text.isEmpty()) {
        // Without its exponent, a number would look like another.
        const bool hasExponent = view.text.right(5).contains("e-") || view.text.right(5).contains("e+");
        const QString shown =
            painter->fontMetrics().elidedText(view.text, hasExponent ? Qt::ElideMiddle : Qt::ElideRight, area.width());
        painter->drawText(area,
                          static_cast<int>(Qt::AlignVCenter |
                                           (model.spec(index.column()).alignRight ? Qt::AlignRight : Qt::AlignLeft)) |
                              Qt::TextSingleLine,
                          shown);
        if (shown != view.text)
            onCut(index.column(),
                  table->visualRect(index).width() / view.span + widthOf(view, option.font) - option.rect.width());
    }
    if (option.state.testFlag(QStyle::State_HasFocus))
        paintRounded(*painter, option.rect, 0, Qt::transparent, toneColour(Tone::Accent));
    painter->restore();
}

bool CellDelegate::helpEvent(QHelpEvent* event, QAbstractItemView* view, const QStyleOptionViewItem& option,
                             const QModelIndex& index) {
    if (!index.isValid())
        return false;
    const CellView& cell = static_cast<const TableModel*>(index.model())->viewOf(index);
    QToolTip::showText(event->globalPos(),
                       plainTip(!cell.tip.isEmpty()                                ? cell.tip
                                : widthOf(cell, option.font) > option.rect.width() ? cell.text
                                                                                   : QString()),
                       view);
    return true;
}

QWidget* CellDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                                    const QModelIndex& index) const {
    edited_ = index;
    return named(new QLineEdit(parent), tr("Cell"));
}

void CellDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    if (!editor->property("filled").toBool())
        static_cast<QLineEdit*>(editor)->setText(index.data(Qt::EditRole).toString());
    editor->setProperty("filled", true);
}

bool CellDelegate::eventFilter(QObject* editor, QEvent* event) {
    const auto* key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event) : nullptr;
    if (key == nullptr || (key->key() != Qt::Key_Return && key->key() != Qt::Key_Enter))
        return QStyledItemDelegate::eventFilter(editor, event);
    auto* field = static_cast<QLineEdit*>(editor);
    const QModelIndex index = std::exchange(edited_, {});
    emit closeEditor(field, NoHint);
    // With nothing typed, Enter would write back a value that may have changed since.
    if (index.isValid() && (field->isModified() || key->modifiers().testFlag(Qt::ControlModifier)))
        emit committed(index, field->text(), key->modifiers().testFlag(Qt::ControlModifier));
    return true;
}

} // namespace rtulab::ui
