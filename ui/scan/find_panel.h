#pragma once

#include "ui/scan/procedure_panel.h"

#include <vector>

class QCheckBox;
class QLineEdit;

namespace rtulab::ui {

class MasterLink;

/// Finds devices across addresses, baud rates and parities.
class FindPanel final : public ProcedurePanel {
    Q_OBJECT
public:
    explicit FindPanel(const MasterLink& link);

signals:
    void found(const rtulab::ScanFind& find);
    void adopted(const rtulab::ScanFind& find);

protected:
    Result<Start> prepare() override;

private:
    void handleProgress(const ScanProgress& progress);

    QLineEdit* slaves_;
    QLineEdit* bauds_;
    QLineEdit* parities_;
    QLineEdit* timeout_;
    QCheckBox* first_;
    std::vector<ScanFind> finds_;
};

} // namespace rtulab::ui
