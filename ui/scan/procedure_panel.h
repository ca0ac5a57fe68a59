#pragma once

#include "ui/master/master_link.h"
#include "ui/widgets/rows_model.h"

#include <QWidget>

class QHBoxLayout;
class QLineEdit;
class QProgressBar;
class QPushButton;
class QTableView;

namespace rtulab::ui {

/// What the scan, the survey and the check share: inputs, a button that starts and stops, progress, and a table of
/// results.
class ProcedurePanel : public QWidget {
    Q_OBJECT
public:
    /// Fills in the slave address, where the panel has one.
    virtual void suggestSlave(SlaveId /*slave*/) {}

    void finish();

signals:
    void started();
    /// After started(), whether it ran to its end or not.
    void stopped();

protected:
    ProcedurePanel(MasterLink& link, const QStringList& headers);
    void assemble(QHBoxLayout* inputs, const QString& action, QTableView* view, QHBoxLayout* resultActions);
    /// Reads the inputs.
    virtual Result<MasterLink::JobMaker> prepare() = 0;
    void showProgress(double share, const QString& text);

    /// Drops the reports of a run that has been stopped.
    template <class T, class Callback>
    std::function<void(T)> relay(Callback callback) {
        return link_.relay<T>([this, callback, run = run_](const T& value) {
            if (run == run_)
                callback(value);
        });
    }

    MasterLink& link() const { return link_; }
    RowsModel& results() { return results_; }
    MessageLine* message() const { return message_; }

private:
    void run(bool on);

    MasterLink& link_;
    const JobId job_ = newJobId();
    int run_ = 0;
    bool running_ = false;
    RowsModel results_;
    QString action_;
    QPushButton* start_;
    QProgressBar* progress_;
    MessageLine* message_;
};

} // namespace rtulab::ui
