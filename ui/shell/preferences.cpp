#include "ui/shell/preferences.h"

#include "core/base/names.h"
#include "ui/widgets/controls.h"

#include <QMainWindow>
#include <QSettings>
#include <QSplitter>

namespace rtulab::ui::preferences {
namespace {

constexpr Names<Theme, 3> kThemeNames{{"system", "light", "dark"}};

/// Only splitters with a name are remembered.
QString keyOf(const QSplitter* splitter) {
    return "splitters/" + splitter->objectName();
}

} // namespace

bool isFirstStart() {
    return !QSettings().contains("window/geometry");
}

Theme theme() {
    return kThemeNames.parse(QSettings().value("window/theme").toString().toStdString(), "").value_or(Theme::System);
}

void setTheme(Theme theme) {
    QSettings().setValue("window/theme", qs(kThemeNames[theme]));
}

QStringList recentFiles() {
    return QSettings().value("files/recent").toStringList();
}

void addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.removeAll(path);
    files.prepend(path);
    QSettings().setValue("files/recent", files.mid(0, 10));
}

Workspace lastPorts() {
    return parseWorkspace(QSettings().value("ports/last").toString().toStdString()).value_or(Workspace());
}

void setLastPorts(const Workspace& ports) {
    QSettings().setValue("ports/last", qs(workspaceJson(ports)).simplified());
}

void saveLayout(const QMainWindow& window) {
    QSettings settings;
    settings.setValue("window/geometry", window.saveGeometry());
    for (const QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            settings.setValue(keyOf(splitter), splitter->saveState());
}

void restoreLayout(QMainWindow& window) {
    const QSettings settings;
    window.restoreGeometry(settings.value("window/geometry").toByteArray());
    for (QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            splitter->restoreState(settings.value(keyOf(splitter)).toByteArray());
}

} // namespace rtulab::ui::preferences
