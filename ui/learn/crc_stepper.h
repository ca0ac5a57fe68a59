#pragma once

#include "core/learn/crc_trace.h"
#include "core/traffic/record.h"

#include <QTimer>
#include <QWidget>
#include <vector>

class QComboBox;
class QLabel;
class QPushButton;

namespace rtulab::ui {

class CrcStepView;
class DataTable;

/// Steps through a frame's CRC: bit by bit, by table, or as the receiver does.
class CrcStepper final : public QWidget {
    Q_OBJECT
public:
    CrcStepper();
    void setRecord(const Record& record);

private:
    enum class View { ByBit, ByTable, Receiver };

    void restart();
    void goTo(std::size_t position);
    void step(int direction, bool wholeByte);

    Bytes frame_;
    Bytes body_;
    CrcTrace trace_;
    std::size_t position_ = 0;
    QComboBox* view_;
    CrcStepView* sum_;
    DataTable* table_;
    QLabel* text_;
    QPushButton* play_;
    std::vector<QPushButton*> bitButtons_;
    QTimer player_;
};

} // namespace rtulab::ui
