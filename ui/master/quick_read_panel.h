#pragma once

#include "core/files/workspace.h"
#include "ui/master/quick_read_model.h"

#include <QTimer>
#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace rtulab::ui {

class AddressEdit;
class MasterLink;
class MessageLine;

/// Reads any block of any slave, once or again and again, with no set-up.
class QuickReadPanel final : public QWidget {
    Q_OBJECT
public:
    explicit QuickReadPanel(MasterLink& link);

    void aimAt(const QuickRead& aim);
    bool isPolling() const;
    /// Keeps any polling switched on, but sends nothing for it.
    void setPaused(bool paused);
    /// The default, while what is typed is not valid.
    QuickRead aim() const { return typedAim().value_or(QuickRead()); }

signals:
    void pointAdopted(rtulab::SlaveId slave, const rtulab::Point& point);

private:
    Result<QuickRead> typedAim() const;
    void interpret();
    void handleTyping();
    void showBytes();
    std::optional<QuickRead> prepare();
    void readOnce();
    void poll(bool on);
    void handleOutcome(const Outcome& outcome);
    void write(const BlockValues& values);

    MasterLink& link_;
    const JobId pollJob_ = newJobId();
    QuickReadModel model_;
    QLineEdit* slave_;
    QComboBox* function_;
    AddressEdit* address_;
    QLineEdit* count_;
    QLineEdit* interval_;
    QComboBox* writeStyle_;
    QPushButton* read_;
    QPushButton* poll_;
    QLabel* preview_;
    QTableView* view_;
    MessageLine* message_;
    MessageLine* writeMessage_;
    QTimer ticker_;
    bool paused_ = false;
};

/// Offers WriteStyle's values in order.
QComboBox* writeStyleBox();

} // namespace rtulab::ui
