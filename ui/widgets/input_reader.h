#pragma once

#include "core/base/parse.h"
#include "core/base/text.h"
#include "core/base/time.h"

#include <QLineEdit>

namespace rtulab::ui {

/// Reads a form's fields, naming each by its accessible name, and keeps the first error.
class InputReader {
public:
    static std::string text(const QLineEdit* edit) { return std::string(trimmed(edit->text().toStdString())); }

    template <class T>
    T take(Result<T> result, T fallback = {}) {
        if (!result && verdict_)
            verdict_ = failureOf(result);
        return result ? std::move(*result) : std::move(fallback);
    }

    int integer(const QLineEdit* edit, int lowest, int highest) {
        return take(parseInteger(text(edit), lowest, highest, edit->accessibleName().toStdString()), lowest);
    }
    /// Empty for an empty field.
    std::optional<double> optionalReal(const QLineEdit* edit, double lowest = -1e300, double highest = 1e300) {
        return text(edit).empty() ? std::nullopt : std::optional(real(edit, lowest, highest));
    }
    Duration milliseconds(const QLineEdit* edit, Duration lowest, Duration highest) {
        return fromMilliseconds(real(edit, toMilliseconds(lowest), toMilliseconds(highest)));
    }
    std::optional<Duration> optionalMilliseconds(const QLineEdit* edit, Duration lowest, Duration highest) {
        return text(edit).empty() ? std::nullopt : std::optional(milliseconds(edit, lowest, highest));
    }

    const Result<>& verdict() const { return verdict_; }

private:
    double real(const QLineEdit* edit, double lowest, double highest) {
        return take(parseRealWithin(text(edit), lowest, highest, edit->accessibleName().toStdString()), lowest);
    }

    Result<> verdict_;
};

/// As InputReader reads it back; empty for none.
inline QString millisecondsText(std::optional<Duration> duration) {
    return duration ? QString::number(toMilliseconds(*duration), 'g', 12) : QString();
}

} // namespace rtulab::ui
