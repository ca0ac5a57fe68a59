#include "ui/shell/application.h"

#include "core/base/phrase.h"
#include "ui/widgets/flat_style.h"
#include "ui/widgets/icons.h"

#include <QApplication>
#include <QCoreApplication>
#include <string>

namespace rtulab::ui {

void prepareApplication() {
    QApplication::setOrganizationName("rtulab");
    QApplication::setApplicationName("rtulab");
    QApplication::setApplicationDisplayName("RTU Lab");
    QApplication::setDesktopFileName("rtulab");
    QApplication::setWindowIcon(programIcon());
    applyStyle();

    setTranslator([](std::string_view english) {
        return QCoreApplication::translate("core", std::string(english).c_str()).toStdString();
    });
}

} // namespace rtulab::ui
