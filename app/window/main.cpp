#include "core/io/system/stop_signals.h"
#include "ui/shell/application.h"
#include "ui/shell/program.h"

#include <QApplication>
#include <QCommandLineParser>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setApplicationVersion(RTULAB_VERSION);
    rtulab::ui::prepareApplication();

    QCommandLineParser parser;
    parser.setApplicationDescription("A Modbus RTU master, slave and analyser.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addOption({"demo", "Poll an emulated sensor; needs no hardware."});
    parser.addPositionalArgument("file", "A workspace or a capture to open.", "[file]");
    parser.process(application);

    const auto folders = rtulab::UserFolders::standard();
    rtulab::ui::applyTheme(rtulab::ui::Preferences(folders).theme());
    rtulab::ui::Program program(folders);
    rtulab::ui::MainWindow& window = program.window;
    if (parser.isSet("demo"))
        window.startDemo();
    window.show();
    if (!parser.positionalArguments().isEmpty())
        window.openFile(parser.positionalArguments()[0].toStdString());
    rtulab::system::onStopSignal([&program] {
        // There is no chance to ask, so unsaved work is offered again at the next start.
        program.document.writeRecoveryFile();
        QApplication::exit();
    });
    return QApplication::exec();
}
