#pragma once

#include <QWidget>

class QLabel;

namespace rtulab::ui {

class Inspector;
class MasterLink;
class MessageLine;
class PduForm;

/// Sends any function from one form, and explains the answer.
class FunctionPanel final : public QWidget {
    Q_OBJECT
public:
    explicit FunctionPanel(MasterLink& link);

private:
    void showBytes();
    void send();
    void identify();

    MasterLink& link_;
    PduForm* form_;
    QLabel* bytes_;
    MessageLine* message_;
    Inspector* answer_;
};

} // namespace rtulab::ui
