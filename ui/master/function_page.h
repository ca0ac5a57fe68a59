#pragma once

#include "ui/master/master_link.h"
#include "ui/session/page.h"

class QLabel;

namespace rtulab::ui {

class Inspector;
class MessageLine;
class PduForm;

/// Sends any function from one form, and explains the answer.
class FunctionPage final : public Page {
    Q_OBJECT
public:
    explicit FunctionPage(const MasterLink& link);

private:
    void showBytes();
    void send();
    void identify();

    MasterLink link_;
    PduForm* form_;
    QLabel* bytes_;
    MessageLine* message_;
    Inspector* answer_;
};

} // namespace rtulab::ui
