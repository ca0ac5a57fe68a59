#pragma once

#include "ui/points/point_dialog.h"
#include "ui/points/points_model.h"

class QHBoxLayout;

namespace rtulab::ui {

class MessageLine;

/// A device's points, with all the ways to change the list. The Master and Slave pages share it.
class PointsPanel final : public QWidget {
    Q_OBJECT
public:
    PointsPanel(PointUse use, PointsModel::Source source);

    PointsModel& model() { return model_; }
    QTableView* view() const { return view_; }
    MessageLine* message() const { return message_; }
    /// For the page's own buttons, which go in front.
    void addLeadingButton(QWidget* control);

signals:
    /// `action` names the edit in the Undo menu.
    void pointsEdited(const rtulab::PointList& points, const QString& action);

private:
    std::optional<std::size_t> chosenPoint();
    void addPoint();
    void editPoint();
    void removePoints();
    void interpret();
    void replace(std::size_t index, const Point& point);
    void append(Points more, const QString& action);

    PointUse use_;
    PointsModel model_;
    QTableView* view_;
    MessageLine* message_;
    QWidget* add_;
    QHBoxLayout* toolbar_;
};

} // namespace rtulab::ui
