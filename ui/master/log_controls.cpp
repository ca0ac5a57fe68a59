#include "ui/master/log_controls.h"

#include "ui/points/device_selection.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QCheckBox>
#include <QPushButton>

namespace rtulab::ui {
namespace {

class LogDialog final : public FormDialog {
public:
    LogDialog(std::function<void(const LogOptions&)> done, QWidget* parent)
        : FormDialog(LogControls::tr("Log to CSV"), LogControls::tr("Choose the file…"), parent),
          done_(std::move(done)), daily_(new QCheckBox(LogControls::tr("A new file each day"))),
          semicolons_(new QCheckBox(LogControls::tr("Semicolons and decimal commas"))),
          excel_(new QCheckBox(LogControls::tr("Times and units as Excel reads them"))) {
        excel_->setChecked(true);
        excel_->setToolTip(LogControls::tr("Otherwise each time is in ISO 8601, with its offset from UTC"));
        body()->addLayout(column(
            {plainLabel(LogControls::tr("Each poll adds a row. An existing log is continued if its columns match.")),
             excel_, daily_, semicolons_}));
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

LogControls::LogControls(DeviceLogs& logs, MasterBus& bus, DeviceSelection& selection)
    : logs_(logs), bus_(bus), selection_(selection),
      button_(button({},
                     [this] {
                         if (logs_.pathOf(selection_.currentId()))
                             notice_->accepts(logs_.stop(selection_.currentId()));
                         else
                             askToStart();
                     })),
      notice_(new MessageLine), idle_(new MessageLine) {
    setLayout(column({notice_, idle_}));
    connect(&logs_, &DeviceLogs::notice, this,
            [this](DeviceId device, DeviceLogs::Importance importance, const std::string& text) {
                if (bus_.definition().device(device) != nullptr)
                    notice_->say(importance == DeviceLogs::Importance::Warning ? Tone::Warning : Tone::Plain, qs(text));
            });
    connect(&logs_, &DeviceLogs::changed, this, &LogControls::showState);
    connect(&bus_, &MasterBus::pollingChanged, this, &LogControls::showState);
    connect(&selection_, &DeviceSelection::changed, this, &LogControls::showState);
    showState();
}

void LogControls::askToStart() {
    const auto askForFile = [this, device = selection_.currentId()](const LogOptions& chosenOptions) {
        const auto start = [this, device, options = chosenOptions](const std::string& path) mutable {
            options.path = path;
            if (const auto logging = logs_.start(device, options); !logging)
                return notice_->say(logging.error());
            emit started();
        };
        askSavePath(this, tr("Log to CSV"), "log.csv", start, Existing::Continue);
    };
    (new LogDialog(askForFile, this))->open();
}

void LogControls::showState() {
    const Device* current = selection_.current();
    const auto file = logs_.pathOf(selection_.currentId());
    button_->setEnabled(file || (current != nullptr && !current->points->empty()));
    const bool failed = logs_.hasFailed(selection_.currentId());
    button_->setText(failed ? tr("Give up the log") : file ? tr("● Stop logging") : tr("Log to CSV…"));
    button_->setToolTip(plainTip(qs(file.value_or(""))));
    if (failed)
        return idle_->say(
            Tone::Bad,
            tr("Logging to %1 has failed. It is tried again when you start polling again.").arg(qs(printable(*file))));
    idle_->say(Tone::Warning,
               file && !(bus_.isPolling() && current->enabled)
                   ? tr("%1 gets no rows while this device is not being polled.").arg(qs(printable(*file)))
                   : QString());
}

} // namespace rtulab::ui
