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
    /// Just before it borrows the bus.
    void starting();

protected:
    ProcedurePanel(MasterLink& link, const QStringList& headers);
    void assemble(QHBoxLayout* inputs, const QString& action, QTableView* view, QHBoxLayout* resultActions);
    using Start = std::function<Result<JobId>()>;
    /// Reads the inputs.
    virtual Result<Start> prepare() = 0;
    void showProgress(double share, const QString& text);

    MasterLink& link() const { return link_; }
    RowsModel& results() { return results_; }
    MessageLine* message() const { return message_; }

private:
    void run(bool on);

    MasterLink& link_;
    std::optional<JobId> job_;
    RowsModel results_;
    QString action_;
    QPushButton* start_;
    QProgressBar* progress_;
    MessageLine* message_;
};

} // namespace rtulab::ui
