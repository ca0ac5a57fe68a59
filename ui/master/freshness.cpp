#include "ui/master/freshness.h"

#include "ui/widgets/controls.h"

#include <QCoreApplication>

namespace rtulab::ui {
namespace {

QString tr(const char* text) {
    return QCoreApplication::translate("Freshness", text);
}

QString ageText(Instant since) {
    const Duration age = Clock::now() - since;
    if (age < 2s)
        return tr("just now");
    return age < 2min ? tr("%1 s ago").arg(age / 1s) : tr("%1 min ago").arg(age / 1min);
}

} // namespace

bool Freshness::isOutdated(Duration interval) const {
    return failure || !read || Clock::now() - *read > std::max<Duration>(3 * interval, 5s);
}

CellView Freshness::status(Duration interval) const {
    if (failure) {
        const QString last = read ? ' ' + tr("Last read %1.").arg(ageText(*read)) : QString();
        const QString text = tr("Failed: %1.").arg(qs(failure->title())) + last;
        return {.text = text, .tone = Tone::Bad, .tip = (text + '\n' + paragraphs(failure->advice())).trimmed()};
    }
    if (!read)
        return {tr("Not read yet"), Tone::Muted};
    if (isOutdated(interval))
        return {tr("Stale: read %1").arg(ageText(*read)), Tone::Warning};
    return {tr("Read %1").arg(ageText(*read)), Tone::Muted};
}

} // namespace rtulab::ui
