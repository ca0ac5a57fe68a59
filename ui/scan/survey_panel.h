#pragma once

#include "ui/scan/procedure_panel.h"

#include <functional>
#include <vector>

class QLineEdit;

namespace rtulab::ui {

class MasterLink;

/// Finds a device's readable ranges.
class SurveyPanel final : public ProcedurePanel {
    Q_OBJECT
public:
    explicit SurveyPanel(const MasterLink& link);
    void suggestSlave(SlaveId slave) override;

signals:
    void adopted(rtulab::SlaveId slave, const rtulab::PointList& points);

protected:
    Result<Start> prepare() override;

private:
    void handleProgress(const SurveyProgress& progress);
    void withPoints(const std::function<void(Points)>& use);

    QLineEdit* slave_;
    QLineEdit* from_;
    QLineEdit* to_;
    QLineEdit* step_;
    SurveyPlan plan_;
    std::vector<SurveyRange> ranges_;
};

} // namespace rtulab::ui
