#pragma once

#include "ui/scan/procedure_panel.h"

#include <optional>
#include <vector>

class QLineEdit;

namespace rtulab::ui {

class AddressEdit;
class MasterLink;

/// Tests a slave against the specification.
class CheckPanel final : public ProcedurePanel {
    Q_OBJECT
public:
    explicit CheckPanel(const MasterLink& link);
    void suggestSlave(SlaveId slave) override;

protected:
    Result<Start> prepare() override;

private:
    void handleResult(const RuleResult& result);
    void showEvidence(int row);
    void saveReport();

    QLineEdit* slave_;
    AddressEdit* address_;
    QLineEdit* count_;
    QLineEdit* writable_;
    std::optional<CheckPlan> plan_;
    /// At which the check ran.
    std::optional<LineSettings> line_;
    std::vector<RuleResult> rules_;
};

} // namespace rtulab::ui
