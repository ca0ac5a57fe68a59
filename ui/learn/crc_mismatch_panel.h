#pragma once

#include "core/traffic/record.h"

#include <QWidget>

class QLineEdit;

namespace rtulab::ui {

class MessageLine;

/// Given bytes and the CRC that someone got for them, names their mistake.
class CrcMismatchPanel final : public QWidget {
    Q_OBJECT
public:
    CrcMismatchPanel();
    void setRecord(const Record& record);

private:
    void diagnose();

    QLineEdit* bytes_;
    QLineEdit* got_;
    MessageLine* answer_;
};

} // namespace rtulab::ui
