#pragma once

#include "core/registers/point.h"
#include "ui/widgets/table_model.h"

class QTableView;

namespace rtulab::ui {

/// What a page knows of a point's registers at this moment.
struct LivePoint {
    /// Empty until it has been read.
    Words words{};
    bool outdated = false;
    bool lit = false;
    bool editable = false;
    CellView status{};
};

/// A device's points in real units. The page that owns it supplies the registers.
class PointsModel final : public TableModel {
    Q_OBJECT
public:
    enum Column { Name, AddressColumn, Reference, Type, Raw, ValueColumn, StatusColumn };
    using Source = std::function<LivePoint(const Point& point, std::size_t index)>;

    explicit PointsModel(Source source);

    QTableView* makeView(const QString& name, const QString& emptyText);
    void setPoints(PointList points);
    void refresh() { refreshRows(points_->size()); }
    const Points& points() const { return *points_; }
    LivePoint liveAt(std::size_t index) const { return source_((*points_)[index], index); }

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
    bool plots_ = false;
    Source source_;
    PointList points_ = share({});
};

} // namespace rtulab::ui
