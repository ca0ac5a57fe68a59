#include "ui/shell/preferences.h"

#include "core/base/names.h"
#include "core/files/workspace_file.h"
#include "ui/widgets/controls.h"

#include <QMainWindow>
#include <QSettings>
#include <QSplitter>

namespace rtulab::ui {
namespace {

constexpr Names<Theme, 3> kThemeNames{{"system", "light", "dark"}};

QString keyOf(const QSplitter& splitter) {
    return "splitters/" + splitter.objectName();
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
    const auto stored = parseWorkspace(store().value("ports/last").toString().toStdString()).value_or(WorkspaceFile());
    Workspace workspace = oneBusOfEachRole();
    for (Bus& bus : workspace.buses)
        if (const auto same = std::ranges::find(stored.workspace.buses, bus.role, &Bus::role);
            same != stored.workspace.buses.end())
            bus.connection = same->connection;
    return workspace;
}

void Preferences::setLastPort(Role role, const PortConfig& config) const {
    Workspace ports = lastPorts();
    std::ranges::find(ports.buses, role, &Bus::role)->connection = config;
    store().setValue("ports/last", qs(workspaceJson({ports})).simplified());
}

void Preferences::saveGeometry(const QMainWindow& window) const {
    store().setValue("window/geometry", window.saveGeometry());
}

void Preferences::restoreGeometry(QMainWindow& window) const {
    window.restoreGeometry(store().value("window/geometry").toByteArray());
}

void Preferences::saveSplitter(const QSplitter& splitter) const {
    store().setValue(keyOf(splitter), splitter.saveState());
}

void Preferences::restoreSplitter(QSplitter& splitter) const {
    splitter.restoreState(store().value(keyOf(splitter)).toByteArray());
}

} // namespace rtulab::ui
