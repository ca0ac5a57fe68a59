#pragma once

#include "ui/session/context.h"
#include "ui/session/page.h"
#include "ui/session/page_id.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QTimer>
#include <QWidget>
#include <string>
#include <vector>

class QLineEdit;

namespace rtulab::ui {

class BusSession;

/// The devices of a master or a slave bus, with how each is doing, and the ways to add one.
class BusPage final : public Page {
    Q_OBJECT

public:
    BusPage(const Context& context, BusSession& session);

private:
    class Devices final : public TableModel {
    public:
        Devices(const Context& context, BusSession& session);

        void refresh();
        PageId pageAt(int row) const;
        CellView cell(int row, int column) const override;
        void check(const std::vector<int>& rows, int column, bool checked) override;
        void edit(const std::vector<CellEdit>& edits, EditSource source) override;

    private:
        Context context_;
        BusSession& session_;
        std::vector<Device> shown_;
    };

    std::vector<QWidget*> startingButtons();
    void addDevice(const std::string& name, const PointList& points);

    Context context_;
    BusSession& session_;
    Devices devices_;
    QLineEdit* address_;
    QTimer refresher_;
};

} // namespace rtulab::ui
