#include "ui/shell/preferences.h"

#include "core/base/names.h"
#include "ui/widgets/controls.h"

#include <QMainWindow>
#include <QSettings>
#include <QSplitter>

namespace rtulab::ui {
namespace {

constexpr Names<Theme, 3> kThemeNames{{"system", "light", "dark"}};

/// Only splitters with a name are remembered.
QString keyOf(const QSplitter* splitter) {
    return "splitters/" + splitter->objectName();
}

} // namespace

QSettings Preferences::store() const {
    return file_.isEmpty() ? QSettings() : QSettings(file_, QSettings::IniFormat);
}

bool Preferences::isFirstStart() const {
    return !store().contains("window/geometry");
}

Theme Preferences::theme() const {
    return kThemeNames.parse(store().value("window/theme").toString().toStdString(), "").value_or(Theme::System);
}

void Preferences::setTheme(Theme theme) const {
    store().setValue("window/theme", qs(kThemeNames[theme]));
}

QStringList Preferences::recentFiles() const {
    return store().value("files/recent").toStringList();
}

void Preferences::addRecentFile(const QString& path) const {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    store().setValue("files/recent", files.mid(0, 10));
}

Workspace Preferences::lastPorts() const {
    return parseWorkspace(store().value("ports/last").toString().toStdString()).value_or(Workspace());
}

void Preferences::setLastPorts(const Workspace& ports) const {
    store().setValue("ports/last", qs(workspaceJson(ports)).simplified());
}

void Preferences::saveLayout(const QMainWindow& window) const {
    QSettings settings = store();
    settings.setValue("window/geometry", window.saveGeometry());
    for (const QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            settings.setValue(keyOf(splitter), splitter->saveState());
}

void Preferences::restoreLayout(QMainWindow& window) const {
    const QSettings settings = store();
    window.restoreGeometry(settings.value("window/geometry").toByteArray());
    for (QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            splitter->restoreState(settings.value(keyOf(splitter)).toByteArray());
}

} // namespace rtulab::ui
