#include "ui/registers/value_status.h"

#include "ui/widgets/controls.h"

#include <QCoreApplication>

namespace rtulab::ui {
namespace {

QString tr(const char* text) {
    return QCoreApplication::translate("ValueStatus", text);
}

QString ageText(Instant since) {
    const Duration age = Clock::now() - since;
    if (age < 2s)
        return tr("just now");
    return age < 2min ? tr("%1 s ago").arg(age / 1s) : tr("%1 min ago").arg(age / 1min);
}

} // namespace

CellView polledStatus(const LiveValue& value) {
    if (value.failure) {
        const QString last = value.time ? ' ' + tr("Last read %1.").arg(ageText(*value.time)) : QString();
        const QString text = tr("Failed: %1.").arg(qs(value.reason())) + last;
        return {.text = text, .tone = Tone::Bad, .tip = (text + '\n' + paragraphs(value.failure->advice())).trimmed()};
    }
    if (!value.time)
        return {tr("Not read yet"), Tone::Muted};
    if (value.quality == Quality::Stale)
        return {tr("Stale: read %1").arg(ageText(*value.time)), Tone::Warning};
    return {tr("Read %1").arg(ageText(*value.time)), Tone::Muted};
}

QString usageText(const LiveValue& value) {
    QStringList parts;
    if (value.reads > 0)
        parts << tr("read %1×").arg(value.reads);
    if (value.writes > 0)
        parts << tr("written %1×").arg(value.writes);
    return parts.join(", ");
}

bool isHighlighted(const LiveValue& value) {
    return !value.isOutdated() && value.changed && Clock::now() - *value.changed < kHighlightTime;
}

} // namespace rtulab::ui
