#pragma once

#include "core/master/master.h"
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

    void aimAt(SlaveId slave, const Block& block);
    void setPolling(bool polling);

private:
    struct Aim {
        SlaveId slave;
        Block block;
        Duration interval;

        Request request() const;
    };

    Result<Aim> typedAim() const;
    void handleTyping();
    std::optional<Aim> prepare();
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
};

/// Offers WriteStyle's values in order.
QComboBox* writeStyleBox();

} // namespace rtulab::ui
