#pragma once

#include "core/base/time.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/icons.h"

#include <QColor>
#include <QString>
#include <QStringList>
#include <optional>
#include <vector>

namespace rtulab::ui {

/// A cell stays lit for this long.
constexpr Duration kHighlightTime = 1500ms;

/// All that a table shows of one cell.
struct CellView {
    enum class Kind {
        Text,
        /// A value that can be written, and looks so.
        Field,
        /// A bit. A click on its switch edits it to "0" or "1".
        Switch,
        /// A click, Enter or Space presses it.
        Button,
        /// Dragging edits it to a share from 0 to 1.
        Slider
    };
    enum class Light { None, Changed, Written };

    QString text{};
    Tone tone = Tone::Plain;
    bool fixedWidth = false;
    Light light = Light::None;
    QString tip{};
    /// Makes the cell editable, starting from this.
    std::optional<QString> editText{};
    /// Gives it a tick box.
    std::optional<bool> checked{};
    Kind kind = Kind::Text;
    /// For a switch or a slider, from 0 to 1; empty where that is not known.
    std::optional<double> position{};
    /// Offered in a list when it is edited.
    QStringList choices{};
    Icon icon = Icon::None;
    /// Takes the place of the tone.
    std::optional<QColor> colour{};
    /// It sorts by this, where it has one.
    std::optional<double> number{};
    /// What a spreadsheet gets, if not the text.
    std::optional<QString> copyText{};
    /// For hex bytes: each gets the colour of its field.
    std::vector<FieldRole> roles{};
    /// How many columns it takes.
    int span = 1;
};

struct ColumnSpec {
    enum class Width {
        Fixed,
        /// It grows so that nothing in it is cut.
        Fit,
        /// It takes the room that the others leave.
        Rest
    };

    QString title;
    /// Its width, or its least width.
    int characters = 8;
    Width width = Width::Fit;
    bool alignRight = false;
    /// Until the user chooses it.
    bool hidden = false;
    /// An edit goes to all of its selected cells.
    bool editsMany = false;
    /// Enter moves on to the next row.
    bool stepsDown = false;
};

struct CellEdit {
    int row;
    int column;
    QString text;
};

enum class EditSource { Typed, Pasted, Dragged };

inline ColumnSpec figuresColumn(const QString& title, int characters = 5) {
    return {title, characters, ColumnSpec::Width::Fit, true};
}

inline ColumnSpec restColumn(const QString& title, int characters = 16) {
    return {title, characters, ColumnSpec::Width::Rest};
}

template <class Number>
CellView numberCell(Number value, Tone tone = Tone::Plain) {
    return {.text = QString::number(value), .tone = tone, .number = static_cast<double>(value)};
}

} // namespace rtulab::ui
