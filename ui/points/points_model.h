#pragma once

#include "core/registers/point.h"
#include "core/runtime/live_value.h"
#include "ui/widgets/table_model.h"

class QTableView;

namespace rtulab::ui {

/// How a page shows a point at this moment.
struct LivePoint {
    LiveValue value{};
    bool editable = false;
    CellView status{};
};

/// A device's points in real units. The page that owns it supplies the values, and is asked only for those on screen.
class PointsModel final : public TableModel {
    Q_OBJECT
public:
    enum Column { Name, AddressColumn, Reference, Type, Raw, ValueColumn, StatusColumn };
    using Source = std::function<LivePoint(const Point& point)>;

    explicit PointsModel(Source source);

    QTableView* makeView(const QString& name, const QString& emptyText);
    /// `device` is whose they are, since devices can share a list.
    void setPoints(PointList points, DeviceId device = {});
    void refresh() { refreshRows(points_->size()); }
    const Points& points() const { return *points_; }
    LivePoint liveAt(std::size_t index) const { return source_((*points_)[index]); }

    /// Puts a tick before each name that can be plotted.
    void offerPlotting() { plots_ = true; }

signals:
    void plotToggled(std::size_t index, bool plotted);
    void valueEdited(const rtulab::Point& point, const QString& text);

protected:
    CellView cell(int row, int column) const override;
    void edit(int row, int column, const QString& text) override;

    void check(int row, int /*column*/, bool checked) override {
        emit plotToggled(static_cast<std::size_t>(row), checked);
    }

private:
    DeviceId device_{};
    bool plots_ = false;
    Source source_;
    PointList points_ = share({});
};

} // namespace rtulab::ui
