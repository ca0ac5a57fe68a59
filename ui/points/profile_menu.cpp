#include "ui/points/profile_menu.h"

#include "core/files/profiles.h"
#include "ui/widgets/controls.h"

#include <QDesktopServices>
#include <QDir>
#include <QMenu>
#include <QUrl>

namespace rtulab::ui {

void useProfile(const Context& context, const std::string& name, const MapChosen& chosen) {
    if (const auto points = loadProfile(name, context.folders); context.accepts(points))
        chosen(name, share(*points));
}

void addProfiles(QMenu& menu, const Context& context, const MapChosen& chosen) {
    menu.addSeparator();
    for (const std::string& name : profileNames(context.folders))
        menu.addAction(QMenu::tr("Profile: %1").arg(literal(name)), &menu,
                       [context, name, chosen] { useProfile(context, name, chosen); });
    menu.addAction(QMenu::tr("Open the folder for your own profiles"), &menu, [folder = qs(context.folders.profiles)] {
        QDir().mkpath(folder);
        QDesktopServices::openUrl(QUrl::fromLocalFile(folder));
    });
}

} // namespace rtulab::ui
