#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/message_line.h"

#include <QFileDialog>

namespace rtulab::ui {
namespace {

QFileDialog* makeDialog(QWidget* parent, const QString& title, const QString& filter, const PathChosen& chosen) {
    auto* dialog = new QFileDialog(parent, title, {}, filter + ";;" + QFileDialog::tr("All files (*)"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::accepted, parent,
                     [dialog, chosen] { chosen(dialog->selectedFiles().value(0).toStdString()); });
    return dialog;
}

} // namespace

void askOpenPath(QWidget* parent, const QString& title, const QString& filter, const PathChosen& chosen) {
    QFileDialog* dialog = makeDialog(parent, title, filter, chosen);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->open();
}

void askSavePath(QWidget* parent, const QString& title, const QString& suggestion, const PathChosen& chosen,
                 Existing existing) {
    const QString suffix = QFileInfo(suggestion).suffix();
    QFileDialog* dialog = makeDialog(parent, title, "*." + suffix, chosen);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setOption(QFileDialog::DontConfirmOverwrite, existing == Existing::Continue);
    dialog->setDefaultSuffix(suffix);
    dialog->selectFile(suggestion);
    dialog->open();
}

void askToSave(MessageLine* message, const QString& title, const QString& suggestion,
               const std::function<Result<>(const std::string& path)>& write) {
    askSavePath(message->parentWidget(), title, suggestion,
                [message, write](const std::string& path) { message->accepts(write(path)); });
}

} // namespace rtulab::ui
