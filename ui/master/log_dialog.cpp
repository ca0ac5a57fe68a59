#include "ui/master/log_dialog.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QCheckBox>
#include <QCoreApplication>
#include <QDialog>
#include <string>

namespace rtulab::ui {
namespace {

class LogDialog final : public FormDialog {
    Q_DECLARE_TR_FUNCTIONS(LogDialog)

public:
    LogDialog(std::function<void(const LogOptions&)> done, QWidget* parent)
        : FormDialog(tr("Log to CSV"), tr("Choose the file…"), parent), done_(std::move(done)),
          daily_(new QCheckBox(tr("A new file each day"))),
          semicolons_(new QCheckBox(tr("Semicolons and decimal commas"))),
          excel_(new QCheckBox(tr("Times and units as Excel reads them"))) {
        excel_->setChecked(true);
        excel_->setToolTip(tr("Otherwise each time is in ISO 8601, with its offset from UTC"));
        body()->addLayout(
            column({plainLabel(tr("Each poll adds a row. An existing log is continued if its columns match.")), excel_,
                    daily_, semicolons_}));
        connect(this, &QDialog::accepted, this, [this] {
            done_({"", daily_->isChecked(), semicolons_->isChecked(), excel_->isChecked()});
        });
    }

protected:
    Result<> apply() override { return {}; }

private:
    std::function<void(const LogOptions&)> done_;
    QCheckBox* daily_;
    QCheckBox* semicolons_;
    QCheckBox* excel_;
};

} // namespace

void askToLog(const Context& context, DeviceId device, QWidget* parent, const std::function<void()>& started) {
    const auto askForFile = [=](const LogOptions& chosenOptions) {
        const auto start = [=, options = chosenOptions](const std::string& path) mutable {
            options.path = path;
            if (const auto logging = context.runtime.logs().start(device, options); !logging)
                return context.message().say(logging.error());
            started();
        };
        askSavePath(parent, LogDialog::tr("Log to CSV"), "log.csv", start, Existing::Continue);
    };
    (new LogDialog(askForFile, parent))->open();
}

} // namespace rtulab::ui
