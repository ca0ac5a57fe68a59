#pragma once

#include "core/runtime/document.h"
#include "core/runtime/master_bus.h"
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
    QuickReadPanel(Document& document, LiveValues& values, MasterLink& link);

signals:
    void pointAdopted(rtulab::SlaveId slave, const rtulab::Point& point);

private:
    /// As the document has it, which is the last valid thing that was typed.
    const QuickRead& request() const;
    Result<QuickRead> typedRequest() const;
    void showRequest();
    void handleTyping();
    void checkTyped();
    void showBytes();
    void interpret();
    /// Starts a single read, or polling.
    std::optional<JobId> start(std::optional<Schedule> schedule);
    void poll(bool on);
    void write(const BlockValues& values);

    Document& document_;
    MasterLink& link_;
    std::optional<JobId> pollJob_;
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
    /// What the fields were last known to stand for.
    QuickRead shown_;
    bool showing_ = false;
};

/// Offers WriteStyle's values in order.
QComboBox* writeStyleBox();

} // namespace rtulab::ui
