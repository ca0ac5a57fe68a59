#include "ui/widgets/colours.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolTip>

#include <QComboBox>
#include <QWidget>
#include <array>

namespace rtulab::ui {
namespace {

struct Shades {
    QRgb onLight;
    QRgb onDark;

    QColor current() const {
        return QApplication::palette().color(QPalette::Base).lightness() < 128 ? onDark : onLight;
    }
};

class ApplicationStyle final : public QProxyStyle {
public:
    ApplicationStyle() : QProxyStyle("Fusion") {}

    /// A notch of the wheel, on its way down a page, must not change the baud rate of a live port or any other choice.
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* data) const override {
        return hint == SH_ComboBox_AllowWheelScrolling ? 0 : QProxyStyle::styleHint(hint, option, widget, data);
    }

    using QProxyStyle::polish;
    /// Nor may it take the focus there, where the next digit typed would do the same.
    void polish(QWidget* widget) override {
        QProxyStyle::polish(widget);
        if (qobject_cast<QComboBox*>(widget) != nullptr && widget->focusPolicy() == Qt::WheelFocus)
            widget->setFocusPolicy(Qt::StrongFocus);
    }

    /// Fusion's outlines of check boxes, pop-ups and the keyboard's focus can hardly be seen on a dark palette.
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        const bool isPopUp =
            element == PE_PanelMenu || (element == PE_Frame && widget != nullptr && widget->isWindow());
        const bool isFocus = element == PE_FrameFocusRect && option->state.testFlag(State_KeyboardFocusChange);
        if (!isPopUp && !isFocus && (element != PE_IndicatorCheckBox || option->state.testFlag(State_HasFocus)))
            return;
        painter->save();
        painter->setPen(toneColour(isFocus ? Tone::Plain : Tone::Muted));
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
};

QPalette paletteFor(bool dark) {
    const auto pick = [dark](QRgb onLight, QRgb onDark) { return QColor(dark ? onDark : onLight); };
    QPalette palette(pick(0xF3F4F6, 0x30333A), pick(0xF0F1F3, 0x2B2E33));
    palette.setColor(QPalette::Base, pick(0xFFFFFF, 0x1E2024));
    palette.setColor(QPalette::AlternateBase, pick(0xF6F7F9, 0x25282D));
    palette.setColor(QPalette::Highlight, pick(0x2563B8, 0x2F66B0));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, pick(0x666D78, 0x9AA1AC));
    palette.setColor(QPalette::ToolTipBase, pick(0xFFFFF0, 0x3A3E45));
    for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, pick(0x1B1E23, 0xE6E8EB));
        palette.setColor(QPalette::Disabled, role, pick(0x858B95, 0x868C96));
    }
    palette.setColor(QPalette::Disabled, QPalette::Base, palette.color(QPalette::Window));
    return palette;
}

} // namespace

QColor toneColour(Tone tone) {
    constexpr std::array<Shades, 3> shades{{{0x1A7339, 0x6FD08C}, {0x8F5A00, 0xF0B95B}, {0xBF2020, 0xFF8A80}}};
    if (tone <= Tone::Muted)
        return QApplication::palette().color(tone == Tone::Plain ? QPalette::Text : QPalette::PlaceholderText);
    return shades[static_cast<std::size_t>(tone) - static_cast<std::size_t>(Tone::Good)].current();
}

QColor roleColour(FieldRole role) {
    constexpr std::array<Shades, 6> shades{{{0x1558C0, 0x7DB3FF},
                                            {0x8A2BB5, 0xD7A1F9},
                                            {0x00717A, 0x5CD3DB},
                                            {0x9A5B00, 0xF0B95B},
                                            {0x1A7339, 0x86DB9C},
                                            {0xB0306A, 0xFF9BC4}}};
    return role == FieldRole::Stray ? toneColour(Tone::Muted) : shades[static_cast<std::size_t>(role)].current();
}

QColor gridColour() {
    return Shades{0xE4E4E4, 0x30333A}.current();
}

QColor tint(const QColor& colour) {
    QColor pale = colour;
    pale.setAlpha(38);
    return pale;
}

void applyStyle() {
    QApplication::setStyle(new ApplicationStyle);
}

void applyTheme(Theme theme) {
    static const QPalette system = QApplication::palette();
    QApplication::setPalette(theme == Theme::System ? system : paletteFor(theme == Theme::Dark));
    QToolTip::setPalette(QApplication::palette());
}

} // namespace rtulab::ui
