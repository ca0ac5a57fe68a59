#include "ui/widgets/colours.h"

#include <QApplication>
#include <QPalette>
#include <QRgb>
#include <QToolTip>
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

QPalette paletteFor(bool dark) {
    const auto pick = [dark](QRgb onLight, QRgb onDark) { return QColor(dark ? onDark : onLight); };
    QPalette palette(pick(0xFCFCFD, 0x363A41), pick(0xF3F4F6, 0x282B30));
    palette.setColor(QPalette::Mid, pick(0xDFE2E6, 0x3A3E45));
    palette.setColor(QPalette::Link, pick(0x1558C0, 0x7DB3FF));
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
    constexpr std::array<Shades, 4> shades{
        {{0x1A7339, 0x6FD08C}, {0x8F5A00, 0xF0B95B}, {0xBF2020, 0xFF8A80}, {0x1558C0, 0x7DB3FF}}};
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
    return Shades{0xDFE2E6, 0x3A3E45}.current();
}

QColor tint(const QColor& colour) {
    QColor pale = colour;
    pale.setAlpha(38);
    return pale;
}

QColor outlineColour() {
    return Shades{0xBCC1C9, 0x565B64}.current();
}

QColor blend(const QColor& from, const QColor& to, float share) {
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), share), std::lerp(from.greenF(), to.greenF(), share),
                            std::lerp(from.blueF(), to.blueF(), share));
}

void applyTheme(Theme theme) {
    static const bool systemIsDark = QApplication::palette().color(QPalette::Window).lightness() < 128;
    QApplication::setPalette(paletteFor(theme == Theme::System ? systemIsDark : theme == Theme::Dark));
    QToolTip::setPalette(QApplication::palette());
}

} // namespace rtulab::ui
